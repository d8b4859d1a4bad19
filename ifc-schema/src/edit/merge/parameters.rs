//! The numbers that are lengths or angles although their type does not say so: parameters of curves and surfaces, the
//! coefficients of polynomials, and the precision.

use std::f64::consts::TAU;

use super::measures::Change;
use crate::edit::write::{tidy, typed};
use crate::vocabulary::{
    Attribute, IfcArbitraryClosedProfileDef, IfcArbitraryOpenProfileDef, IfcArcIndex, IfcBSplineSurface,
    IfcCompositeCurve, IfcCompositeCurveSegment, IfcConic, IfcCurveSegment, IfcCylindricalSurface,
    IfcFixedReferenceSweptAreaSolid, IfcGeometricRepresentationContext, IfcIndexedPolyCurve, IfcParameterValue,
    IfcPcurve, IfcPlane, IfcPointByDistanceExpression, IfcPointOnCurve, IfcPointOnSurface, IfcPolyline,
    IfcPolynomialCurve, IfcRectangularTrimmedSurface, IfcReparametrisedCompositeCurveSegment, IfcSphericalSurface,
    IfcSurfaceCurveSweptAreaSolid, IfcSurfaceOfLinearExtrusion, IfcSurfaceOfRevolution, IfcSweptDiskSolid,
    IfcSweptSurface, IfcToroidalSurface, IfcTrimmedCurve,
};
use crate::{Instance, OwnedValue, UntypedModel, Value, read};

/// Curves are defined through a few others. Only a circle of them comes near this.
const MAX_DEPTH: usize = 32;

/// The attributes that hold a parameter, each with the one that holds its curve.
const ON_CURVES: [(Attribute, Attribute); 12] = [
    (IfcTrimmedCurve::Trim1, IfcTrimmedCurve::BasisCurve),
    (IfcTrimmedCurve::Trim2, IfcTrimmedCurve::BasisCurve),
    (IfcPointOnCurve::PointParameter, IfcPointOnCurve::BasisCurve),
    (IfcSweptDiskSolid::StartParam, IfcSweptDiskSolid::Directrix),
    (IfcSweptDiskSolid::EndParam, IfcSweptDiskSolid::Directrix),
    (IfcSurfaceCurveSweptAreaSolid::StartParam, IfcSurfaceCurveSweptAreaSolid::Directrix),
    (IfcSurfaceCurveSweptAreaSolid::EndParam, IfcSurfaceCurveSweptAreaSolid::Directrix),
    (IfcFixedReferenceSweptAreaSolid::StartParam, IfcFixedReferenceSweptAreaSolid::Directrix),
    (IfcFixedReferenceSweptAreaSolid::EndParam, IfcFixedReferenceSweptAreaSolid::Directrix),
    (IfcCurveSegment::SegmentStart, IfcCurveSegment::ParentCurve),
    (IfcCurveSegment::SegmentLength, IfcCurveSegment::ParentCurve),
    (IfcPointByDistanceExpression::DistanceAlong, IfcPointByDistanceExpression::BasisCurve),
];

/// The attributes that hold a parameter of the surface in `BasisSurface`, each with its direction.
const ON_SURFACES: [(Attribute, Direction); 6] = [
    (IfcRectangularTrimmedSurface::U1, Direction::U),
    (IfcRectangularTrimmedSurface::U2, Direction::U),
    (IfcRectangularTrimmedSurface::V1, Direction::V),
    (IfcRectangularTrimmedSurface::V2, Direction::V),
    (IfcPointOnSurface::PointParameterU, Direction::U),
    (IfcPointOnSurface::PointParameterV, Direction::V),
];

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    U,
    V,
}

/// What lengths and angles are multiplied by.
#[derive(Clone, Copy)]
pub(super) struct Factors {
    pub length: f64,
    pub angle: f64,
    /// The size of the old unit of angle, in radians.
    pub old_angle_unit: f64,
}

/// The new parameters of a model.
#[derive(Default)]
pub(super) struct Parameters<'m> {
    pub changes: Vec<Change>,
    /// The instances whose parameters would need geometry to be converted.
    pub unsure: Vec<Instance<'m>>,
}

pub(super) fn convert(model: &UntypedModel, factors: Factors) -> Parameters<'_> {
    let mut found = Parameters::default();
    for (attribute, curve) in ON_CURVES {
        for instance in model.instances_of(attribute.entity) {
            let Some(curve) = read::target(instance, curve) else { continue };
            found.add(instance, attribute, &|parameter| factors.on_curve(curve, parameter, MAX_DEPTH));
        }
    }
    for (attribute, direction) in ON_SURFACES {
        for instance in model.instances_of(attribute.entity) {
            let Some(surface) = read::target(instance, IfcPointOnSurface::BasisSurface) else { continue };
            found.add(instance, attribute, &|parameter| factors.on_surface(surface, direction, parameter));
        }
    }
    for context in model.instances_of(IfcGeometricRepresentationContext) {
        found.add(context, IfcGeometricRepresentationContext::Precision, &|precision| Some(precision * factors.length));
    }
    for curve in model.instances_of(IfcPolynomialCurve) {
        found.add_polynomial(curve, factors.length);
    }
    // The points of these are parameters of a surface, and are taken for lengths.
    let is_on_plane = |curve: &Instance| read::targets(*curve, IfcPcurve::BasisSurface).all(|it| it.is_a(IfcPlane));
    found.unsure.extend(model.instances_of(IfcPcurve).filter(|curve| !is_on_plane(curve)));
    found.unsure.sort_unstable();
    found.unsure.dedup();
    found
}

impl<'m> Parameters<'m> {
    fn add(&mut self, instance: Instance<'m>, attribute: Attribute, convert: &dyn Fn(f64) -> Option<f64>) {
        // A subtype may derive the attribute.
        let stored = instance.values().find(|(name, _)| *name == Some(attribute.name));
        let Some((_, old)) = stored else { return };
        match converted(&old, convert) {
            Some(value) if Some(&value) == old.to_owned_value().as_ref() => {}
            Some(value) => self.changes.push(Change { instance: instance.into(), attribute: attribute.name, value }),
            None => self.unsure.push(instance),
        }
    }

    /// The parameter of a polynomial curve is a length, so the coefficient of its power n is a length to the 1 - n.
    fn add_polynomial(&mut self, curve: Instance, length: f64) {
        for attribute in
            [IfcPolynomialCurve::CoefficientsX, IfcPolynomialCurve::CoefficientsY, IfcPolynomialCurve::CoefficientsZ]
        {
            let coefficients = read::value(curve, attribute).into_elements();
            let scaled =
                coefficients.iter().zip(0..).map(|(it, power)| Some(tidy(it.as_f64()? * length.powi(1 - power))));
            if let Some(value) = scaled.collect::<Option<OwnedValue>>().filter(|_| !coefficients.is_empty()) {
                self.changes.push(Change { instance: curve.into(), attribute: attribute.name, value });
            }
        }
    }
}

/// A value with its parameters converted. A length in their place is a measure, and stays.
fn converted(value: &Value, convert: &dyn Fn(f64) -> Option<f64>) -> Option<OwnedValue> {
    match value {
        Value::Typed(IfcParameterValue, inner) => Some(typed(IfcParameterValue, converted(inner, convert)?)),
        Value::List(elements) => elements.iter().map(|element| converted(element, convert)).collect(),
        Value::Real(_) | Value::Integer(_) => {
            let old = value.as_f64()?;
            let new = convert(old).filter(|new| new.is_finite())?;
            if new == old { value.to_owned_value() } else { Some(tidy(new).into()) }
        }
        other => other.to_owned_value(),
    }
}

impl Factors {
    /// A line keeps its parameters, since they count its vector, whose magnitude is a length.
    fn on_curve(self, curve: Instance, parameter: f64, depth: usize) -> Option<f64> {
        let depth = depth.checked_sub(1)?;
        if curve.is_a(IfcConic) {
            Some(parameter * self.angle)
        } else if curve.is_a(IfcPolynomialCurve) {
            Some(parameter * self.length)
        } else if let Some(basis) = read::target(curve, IfcTrimmedCurve::BasisCurve) {
            self.on_curve(basis, parameter, depth)
        } else if curve.is_a(IfcCompositeCurve) && self.angle != 1.0 {
            self.on_composite(curve, parameter, depth)
        } else {
            let has_arcs = || read::value(curve, IfcIndexedPolyCurve::Segments).into_elements().iter().any(is_arc);
            (self.angle == 1.0 || parameter == 0.0 || !has_arcs()).then_some(parameter)
        }
    }

    /// The parameter of a composite curve adds up those of its segments, of which only the arcs change.
    fn on_composite(self, curve: Instance, mut rest: f64, depth: usize) -> Option<f64> {
        let mut parameter = 0.0;
        let segments: Vec<_> = read::targets(curve, IfcCompositeCurve::Segments).collect();
        for (order, &segment) in segments.iter().enumerate() {
            if rest <= 0.0 {
                break;
            }
            let parent = read::target(segment, IfcCompositeCurveSegment::ParentCurve)?;
            let stated = read::value(segment, IfcReparametrisedCompositeCurveSegment::ParamLength).as_f64();
            let is_last = order + 1 == segments.len();
            let part = if is_last { rest } else { rest.min(stated.or_else(|| self.extent(parent))?) };
            parameter += if stated.is_some() { part } else { self.on_curve(parent, part, depth)? };
            rest -= part;
        }
        Some(parameter + rest)
    }

    /// How far the parameter of a bounded curve runs, in the old units.
    fn extent(self, curve: Instance) -> Option<f64> {
        if curve.is_a(IfcPolyline) {
            return Some(read::targets(curve, IfcPolyline::Points).len() as f64 - 1.0);
        }
        let trim = |attribute| read::value(curve, attribute).into_elements().iter().find_map(Value::as_f64);
        let extent = trim(IfcTrimmedCurve::Trim2)? - trim(IfcTrimmedCurve::Trim1)?;
        if !read::target(curve, IfcTrimmedCurve::BasisCurve)?.is_a(IfcConic) {
            return Some(extent.abs());
        }
        let is_forward = read::value(curve, IfcTrimmedCurve::SenseAgreement) == Value::Logical(true.into());
        let extent = if is_forward { extent } else { -extent };
        Some(if extent > 0.0 { extent } else { extent + TAU / self.old_angle_unit })
    }

    fn on_surface(self, surface: Instance, direction: Direction, parameter: f64) -> Option<f64> {
        let along_profile = || {
            let profile = read::target(surface, IfcSweptSurface::SweptCurve)?;
            let curves = [IfcArbitraryOpenProfileDef::Curve, IfcArbitraryClosedProfileDef::OuterCurve];
            self.on_curve(curves.into_iter().find_map(|curve| read::target(profile, curve))?, parameter, MAX_DEPTH)
        };
        let is = |entities: &[&str]| read::is_any(surface, entities);
        match direction {
            _ if is(&[IfcPlane]) => Some(parameter * self.length),
            _ if is(&[IfcSphericalSurface, IfcToroidalSurface]) => Some(parameter * self.angle),
            _ if is(&[IfcBSplineSurface]) => Some(parameter),
            Direction::U if is(&[IfcCylindricalSurface, IfcSurfaceOfRevolution]) => Some(parameter * self.angle),
            Direction::V if is(&[IfcCylindricalSurface]) => Some(parameter * self.length),
            Direction::V if is(&[IfcSurfaceOfLinearExtrusion]) => Some(parameter),
            _ => along_profile(),
        }
    }
}

fn is_arc(segment: &Value) -> bool {
    read::type_name(segment) == Some(IfcArcIndex)
}
