//! The table of the rules. A new rule is a function, a row here, and its cases in `tests/normative`.

use express_runtime::Severity::{self, Error, Warning};
use express_runtime::{Faults, Header};

use self::Body::{AnyBindings, Lacking, Official, Sets};
use super::alignment::{agreement, curves, layouts, shapes};
use super::geometry::{flatness, points, profiles, shells};
use super::{Judge, contexts, deprecated, elements, georeference, groups};
use super::{project, representations, sets, spatial, units, unused};
use crate::sets::Catalogue;
use crate::vocabulary::Release::{self, Ifc2x3, Ifc4, Ifc4x3};

pub(super) struct Rule {
    pub code: &'static str,
    /// An industry practice is a warning.
    pub severity: Severity,
    pub releases: &'static [Release],
    pub body: Body,
    pub meaning: &'static str,
}

/// The function of a rule, by what it needs.
pub(super) enum Body {
    /// It also runs on a file of a release that has no other rule.
    Header(fn(&Header, &mut Faults)),
    /// The embedded schema declares all that it reads.
    AnyBindings(fn(&mut Judge)),
    Official(fn(&mut Judge)),
    Sets(fn(&mut Judge, &Catalogue)),
    /// The rule has no function, for want of this.
    Lacking(&'static str),
}

const ALL: &[Release] = &[Ifc2x3, Ifc4, Ifc4x3];
const ONLY_2X3: &[Release] = &[Ifc2x3];
const UNTIL_4: &[Release] = &[Ifc2x3, Ifc4];
const SINCE_4: &[Release] = &[Ifc4, Ifc4x3];
const ONLY_4X3: &[Release] = &[Ifc4x3];

const NO_KERNEL: Body = Lacking("a geometry kernel");
const NO_EPSG: Body = Lacking("the EPSG database");

const fn rule(
    code: &'static str,
    severity: Severity,
    releases: &'static [Release],
    body: Body,
    meaning: &'static str,
) -> Rule {
    Rule { code, severity, releases, body, meaning }
}

#[rustfmt::skip]
pub(super) static RULES: [Rule; 69] = [
    rule("ALB002", Error, ONLY_4X3, Official(layouts::parts_are_of_their_kind),
        "The parts of an alignment are alignments, and a layout nests only segments of its own kind."),
    rule("ALB003", Error, ONLY_4X3, Official(layouts::only_layouts_are_nested),
        "An alignment nests only layouts and referents."),
    rule("ALB004", Error, ONLY_4X3, Official(layouts::alignments_are_in_the_project),
        "An alignment is a part of the project, itself or through its parent."),
    rule("ALB010", Warning, ONLY_4X3, Official(layouts::horizontals_have_a_referent),
        "An alignment with a horizontal layout nests a referent."),
    rule("ALB012", Error, ONLY_4X3, Official(layouts::radii_fit),
        "Only the arcs of a vertical layout have a radius, and that of a parabola fits its length and gradients."),
    rule("ALB015", Error, ONLY_4X3, Official(layouts::last_segment_is_empty),
        "The last segment of each layout has no length."),
    rule("ALB021", Error, ONLY_4X3, Official(agreement::curves_fit_layouts),
        "The curves of an alignment are those that its layouts call for."),
    rule("ALB022", Error, ONLY_4X3, Official(agreement::counts_agree),
        "A layout has as many segments as its curve."),
    rule("ALB023", Error, ONLY_4X3, Official(agreement::forms_agree),
        "Each segment of a curve has the form that its layout states."),
    rule("ALB030", Error, ONLY_4X3, Official(layouts::placement_is_local),
        "An alignment has a local placement."),
    rule("ALB031", Error, ONLY_4X3, Official(layouts::lone_alignments),
        "A lone alignment has a horizontal layout, then at most a vertical one, then at most a cant."),
    rule("ALB032", Error, ONLY_4X3, Official(layouts::families),
        "A parent alignment has the horizontal layout, and each child a vertical one and at most a cant."),
    rule("ALS004", Error, ONLY_4X3, Official(shapes::of_segments),
        "The shape of an alignment's segment is an Axis of the type Segment, made of curve segments."),
    rule("ALS005", Error, ONLY_4X3, Official(shapes::of_alignments),
        "The shape of an alignment is an Axis or a FootPrint, made of the curves that fit its type."),
    rule("ALS006", Error, ONLY_4X3, Official(shapes::of_horizontals),
        "The shape of a horizontal layout is an Axis of the type Curve2D, made of composite curves or polylines."),
    rule("ALS007", Error, ONLY_4X3, Official(shapes::of_verticals),
        "The shape of a vertical layout is an Axis of the type Curve3D, made of gradient curves."),
    rule("ALS008", Error, ONLY_4X3, Official(shapes::of_cants),
        "The shape of a cant is an Axis of the type Curve3D, made of segmented reference curves."),
    rule("ALS010", Error, ONLY_4X3, Official(shapes::items_of_segments),
        "The shape of an alignment's segment has one item, or two for a Helmert curve."),
    rule("ALS011", Error, ONLY_4X3, Official(curves::segments_of_alignments_are_alike),
        "The segments of an alignment's curve are of one entity, which in 3D is IfcCurveSegment."),
    rule("ALS012", Error, ONLY_4X3, Official(curves::segments_are_measured_by_length),
        "The segments of an alignment's curve state their start and length as lengths."),
    rule("ALS015", Error, ONLY_4X3, Official(curves::last_segment_is_empty),
        "In an alignment's curve, the last segment has no length, and its transition is DISCONTINUOUS."),
    rule("ALS016", Warning, ONLY_4X3, NO_KERNEL,
        "The segments of a horizontal curve meet in position and direction."),
    rule("ALS017", Warning, ONLY_4X3, NO_KERNEL,
        "The segments of a vertical curve meet in position and gradient."),
    rule("BBX001", Error, ALL, Official(representations::boxes),
        "A representation has both the identifier Box and the type BoundingBox, or neither."),
    rule("BLT001", Error, SINCE_4, Official(elements::door_operations),
        "A door names an operation of its own only with USERDEFINED, and leaves it to its type if it has one."),
    rule("BLT002", Error, SINCE_4, Official(elements::window_partitionings),
        "A window names a partitioning of its own only with USERDEFINED, and leaves it to its type if it has one."),
    rule("BLT003", Warning, ALL, Official(elements::parts_of_stairs),
        "A stair consists of flights, slabs and railings."),
    rule("BRP002", Error, ALL, Official(shells::are_connected),
        "The faces of a shell hang together."),
    rule("BRP003", Error, ALL, Official(flatness::faces_are_flat),
        "A face without a surface is flat, within the precision of its context."),
    rule("GEM001", Error, ALL, Official(shells::are_closed),
        "In a closed shell or face set, each edge is used once in each direction."),
    rule("GEM002", Error, ALL, Official(representations::of_spaces),
        "A space has a Body of a listed type, and with a Brep also a FootPrint."),
    rule("GEM003", Error, ALL, Official(representations::identifiers_are_distinct),
        "A product has each representation identifier only once."),
    rule("GEM004", Error, ALL, Official(representations::names_are_listed),
        "The identifier and the type of a representation are among those that the release lists."),
    rule("GEM011", Error, ONLY_4X3, Official(curves::segments_of_others_are_alike),
        "The segments of a product's curve are of one entity, which for a gradient or a cant is IfcCurveSegment."),
    rule("GEM051", Warning, ALL, Official(contexts::are_geometric),
        "The project has geometric contexts, of the type Model, Plan or NotDefined."),
    rule("GEM052", Warning, SINCE_4, Official(contexts::have_subcontexts),
        "A geometric context has subcontexts, each with a listed identifier."),
    rule("GEM111", Error, ALL, Official(points::are_distinct),
        "A loop or a polyline repeats no point, but a closed polyline ends on the instance that it began with."),
    rule("GEM112", Error, SINCE_4, Official(points::neighbours_are_distinct),
        "An indexed curve does not have the same point twice in a row."),
    rule("GEM113", Error, SINCE_4, Official(points::arcs_are_bent),
        "The three points of an arc are not on one line."),
    rule("GRF001", Error, ONLY_4X3, Official(georeference::operations_agree),
        "All geometric contexts have the same coordinate operation, or none has any."),
    rule("GRF003", Warning, SINCE_4, Official(georeference::facilities_have_a_system),
        "A model with a building or another facility has a coordinate reference system."),
    rule("GRF004", Error, SINCE_4, NO_EPSG,
        "An EPSG code in a reference system exists."),
    rule("GRF005", Warning, SINCE_4, NO_EPSG,
        "The scale of a map conversion fits the units of the project and of its reference system."),
    rule("GRF006", Error, ONLY_4X3, Official(georeference::systems_are_defined),
        "A reference system has either an EPSG code as its name, or the name WKT and a well-known text."),
    rule("GRF007", Error, SINCE_4, NO_EPSG,
        "The EPSG code of a vertical datum is that of a system with heights."),
    rule("GRF008", Error, ONLY_4X3, Official(georeference::rigid_coordinates),
        "The coordinates of a rigid operation are lengths or angles."),
    rule("GRP001", Error, ALL, Official(groups::have_no_cycle),
        "No group is a member of itself, at any remove."),
    rule("IFC101", Error, ALL, Body::Header(project::release_is_official),
        "The file is for IFC2X3, IFC4 or IFC4X3_ADD2."),
    rule("IFC102", Error, ALL, Official(deprecated::are_absent),
        "The model has nothing that its release deprecates."),
    rule("IFC106", Warning, ALL, Official(unused::resources),
        "Every resource is used by something that has a GlobalId."),
    rule("LIP002", Warning, ONLY_4X3, NO_KERNEL,
        "A linear placement also states its Cartesian position, and the two agree."),
    rule("MPD001", Error, ALL, Official(representations::mapped_ones_agree),
        "The representations that one maps have its identifier, and all have one type."),
    rule("OJP001", Error, UNTIL_4, Official(elements::parts_are_placed_in_their_whole),
        "A part of an element is placed relative to that element."),
    rule("OJT001", Error, SINCE_4, Official(elements::predefined_types),
        "USERDEFINED comes with a text, and an object has no predefined type if its type has one."),
    rule("PJS001", Error, ALL, AnyBindings(units::conversions_are_standard),
        "A converted unit of the project has a listed name and factor, and is based on the right SI unit."),
    rule("PJS002", Error, SINCE_4, Official(project::declares_no_products),
        "A project declares only actors, controls, groups, processes, resources, types, libraries and templates."),
    rule("PJS003", Error, ALL, Official(project::global_ids_are_well_formed),
        "A GlobalId is 22 characters of IFC's alphabet, the first of which is 0, 1, 2 or 3."),
    rule("PJS101", Warning, ALL, AnyBindings(project::is_single),
        "A model has exactly one project."),
    rule("PSE001", Error, ALL, Sets(sets::properties_are_standard),
        "A set whose name begins with Pset_ is a standard one, in its owners, members and values."),
    rule("PSE002", Warning, ALL, AnyBindings(sets::others_do_not_look_standard),
        "No other set has a name that begins with pset, in any letter case."),
    rule("QTY001", Error, SINCE_4, Sets(sets::quantities_are_standard),
        "A set whose name begins with Qto_ is a standard one, in its owners, members and method."),
    rule("SPS001", Error, ONLY_2X3, AnyBindings(spatial::coordination_view),
        "In Coordination View 2.0 there is at most one site, and a building on it or in the project."),
    rule("SPS002", Error, SINCE_4, Official(spatial::breakdown_is_listed),
        "A spatial element is a part of one that it may be a part of, and has only such parts."),
    rule("SPS003", Error, ALL, Official(spatial::parts_are_not_contained),
        "A part of an element is not also contained in a spatial element."),
    rule("SPS005", Error, ALL, Official(spatial::elements_have_one_place),
        "An element is contained, is a part, is nested, adheres or voids, and only one of these."),
    rule("SPS007", Error, ALL, Official(spatial::containment),
        "Elements, grids and annotations are contained in a spatial element, but for parts and features."),
    rule("SPS008", Warning, ALL, Official(spatial::containers_have_no_shape),
        "A storey has no shape of its own. Nor has a site from IFC4 on, or a bridge, port, railway or road."),
    rule("SWE001", Error, ALL, NO_KERNEL,
        "The outline of a profile does not cross itself."),
    rule("SWE002", Error, SINCE_4, Official(profiles::are_not_mirrored),
        "A derived profile does not mirror its parent, and a tapered solid has no mirrored profile."),
];
