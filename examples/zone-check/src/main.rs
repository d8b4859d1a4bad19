//! Lists a model's spatial zones and zones, with the verdict of each of their rules.
//!
//! Exit status: 0 nothing wrong, 1 a rule is FALSE or the file is damaged, 2 could not run. The bundled model is
//! faulty on purpose, so checking it ends with 0.

mod ifc {
    express_runtime::include_schema!("ifc4x3_add2");
}

use std::io::{self, Write};
use std::process::ExitCode;

use express_runtime::{Logical, View};
use ifc::{IfcSpatialZone, IfcZone, Model, rules, view};

const BUNDLED: &[u8] = include_bytes!("../level-crossing-faulty.ifc");

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let opened = match &arguments[..] {
        [] => Model::from_bytes(BUNDLED),
        [path] if !path.as_encoded_bytes().starts_with(b"-") => Model::open(path),
        _ => return fail(&"usage: zone-check [IFC-FILE]"),
    };
    match opened.map(|model| report(&model, &mut io::stdout().lock())) {
        Ok(Ok(faults)) => ExitCode::from(u8::from(faults > 0 && !arguments.is_empty())),
        Ok(Err(error)) => fail(&error),
        Err(error) => fail(&error),
    }
}

fn fail(message: &dyn std::fmt::Display) -> ExitCode {
    eprintln!("{message}");
    ExitCode::from(2)
}

/// Returns the number of faults.
fn report(model: &Model, out: &mut impl Write) -> io::Result<usize> {
    let (mut zones, mut broken) = (0, 0);
    let mut list = |zone: view::IfcObject, verdicts: &[(&str, Logical)]| {
        zones += 1;
        broken += verdicts.iter().filter(|(_, verdict)| verdict.is_false()).count();
        writeln!(out, "#{} {} {:?}", zone.number(), zone.entity_name(), zone.name().ok().flatten().unwrap_or(""))?;
        verdicts.iter().try_for_each(|(label, verdict)| writeln!(out, "    {verdict:8}{label}"))
    };
    for zone in model.all::<IfcSpatialZone>() {
        let verdicts = [
            ("CorrectPredefinedType", rules::ifc_spatial_zone::correct_predefined_type(zone)),
            ("CorrectTypeAssigned", rules::ifc_spatial_zone::correct_type_assigned(zone)),
        ];
        list(zone.upcast::<ifc::IfcObject>(), &verdicts)?;
    }
    for zone in model.all::<IfcZone>() {
        list(zone.upcast::<ifc::IfcObject>(), &[("WR1", rules::ifc_zone::wr1(zone))])?;
    }
    let damage = model.damage();
    damage.iter().try_for_each(|finding| writeln!(out, "{finding}"))?;
    writeln!(out, "\nZones: {zones}. Broken rules: {broken}.")?;
    Ok(broken + damage.len())
}

#[test]
fn the_bundled_model_breaks_three_rules() {
    let mut out = Vec::new();
    assert_eq!(report(&Model::from_bytes(BUNDLED).unwrap(), &mut out).unwrap(), 3);
    let text = String::from_utf8(out).unwrap();
    assert!(text.contains("#60 IfcSpatialZone \"User-defined without a type\"\n    FALSE   CorrectPredefinedType\n    TRUE    CorrectTypeAssigned"));
    assert!(
        text.contains("#64 IfcZone \"Groups a wall\"\n    FALSE   WR1")
            && text.ends_with("Zones: 8. Broken rules: 3.\n")
    );
}
