//! Where models lie that have no conversion to a map, as in IFC2X3. That is too rough or too informal to move them by.

use super::Merged;
use crate::vocabulary::{IfcProject, IfcSite};
use crate::{Instance, UntypedModel, properties, read};

/// A second of arc is some 30 metres.
const ARC_SECOND: f64 = 1.0 / 3600.0;
/// By agreement, this set stands in IFC2X3 for the conversion to a map.
const MAP_SET: &str = "ePSet_MapConversion";

pub(super) fn compare(model: &UntypedModel, other: &UntypedModel, report: &mut Merged) {
    const OUTCOME: &str = "nothing is moved for that, so the models keep their coordinates";
    let [own, later] = [model, other].map(|it| it.instances_of(IfcSite).find_map(on_earth));
    if let Some((own, later)) = own.zip(later)
        && own.into_iter().zip(later).any(|(own, later)| (own - later).abs() > ARC_SECOND)
    {
        let [own, later] = [own, later].map(|[north, east]| format!("latitude {north:.5} and longitude {east:.5}"));
        report.conflict_of_models(format!("the site is at {own}, and in the other model at {later}; {OUTCOME}"));
    }
    let [own, later] = [model, other].map(on_map);
    if !own.is_empty() && !later.is_empty() && own != later {
        report.conflict_of_models(format!("the models have different values in {MAP_SET}; {OUTCOME}"));
    }
}

/// The latitude and the longitude of a site, in degrees.
fn on_earth(site: Instance) -> Option<[f64; 2]> {
    let degrees = |attribute| {
        let parts = read::value(site, attribute).into_elements();
        let sizes = [1.0, 1.0 / 60.0, ARC_SECOND].into_iter();
        parts.first().and(parts.iter().zip(sizes).map(|(part, size)| Some(part.as_f64()? * size)).sum())
    };
    Some([degrees(IfcSite::RefLatitude)?, degrees(IfcSite::RefLongitude)?])
}

fn on_map(model: &UntypedModel) -> Vec<String> {
    let holders = model.instances_of(IfcProject).chain(model.instances_of(IfcSite));
    let found = holders.flat_map(properties::of).filter(|it| it.set_name().eq_ignore_ascii_case(MAP_SET));
    let mut values: Vec<_> =
        found.map(|it| format!("{} {:.3?}", it.name(), it.in_si().or(it.value().as_f64()))).collect();
    values.sort_unstable();
    values.dedup();
    values
}
