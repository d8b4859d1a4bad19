//! Writes a new file with one product, whose shape is a tetrahedron.

use std::collections::HashMap;

use step::ap214::prelude::*;

const CORNERS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [10.0, 0.0, 0.0], [0.0, 10.0, 0.0], [0.0, 0.0, 10.0]];
/// The corners of each face run anticlockwise, seen from outside.
const FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];

fn main() -> Result<()> {
    let mut model = Model::new();
    let shape = product(&mut model)?;
    let context = millimetres(&mut model)?;
    let solid = tetrahedron(&mut model)?;
    let representation = model.insert(AdvancedBrepShapeRepresentation::of("", [solid], context))?;
    model.insert(ShapeDefinitionRepresentation::of(shape, representation))?;
    println!("{}", model.validate().into_result()?);
    model.save(step::file_argument())
}

/// The product, with all that the global rules of AP214 demand of one.
fn product(model: &mut Model) -> Result<Id<ProductDefinitionShape>> {
    let application = model.insert(ApplicationContext::of("automotive design"))?;
    let status = "international standard";
    model.insert(ApplicationProtocolDefinition::of(status, "AUTOMOTIVE_DESIGN_LF", 2010, application))?;
    let mechanical = model.insert(ProductContext::of("", application, "mechanical"))?;
    let product = model.insert(Product::of("tet", "Tetrahedron", [mechanical]))?;
    model.insert(ProductRelatedProductCategory::of("part", [product]))?;
    let owner = model.insert(Organization::of("Workshop"))?;
    let role = model.insert(OrganizationRole::of("id owner"))?;
    model.insert(AppliedOrganizationAssignment::of(owner, role, [product]))?;
    let formation = model.insert(ProductDefinitionFormation::of("1", product))?;
    let design = model.insert(ProductDefinitionContext::of("part definition", application, "design"))?;
    let definition = model.insert(ProductDefinition::of("design", formation, design))?;
    model.insert(ProductDefinitionShape::of("", definition))
}

fn millimetres(model: &mut Model) -> Result<Id<GeometricRepresentationContext>> {
    let si = |name| Complex::new(SiUnit::of(name));
    let metre = si(SiUnitName::Metre).also::<LengthUnit>();
    let millimetre = model.insert_complex(metre.with(SiUnit::PREFIX, Some(SiPrefix::Milli)))?;
    let radian = model.insert_complex(si(SiUnitName::Radian).also::<PlaneAngleUnit>())?;
    let steradian = model.insert_complex(si(SiUnitName::Steradian).also::<SolidAngleUnit>())?;
    let accuracy = UncertaintyMeasureWithUnit::of(LengthMeasure(1e-7), millimetre, "distance_accuracy_value");
    let accuracy = model.insert(accuracy)?;
    model.insert_complex(
        Complex::new(GeometricRepresentationContext::of("", "3D", 3))
            .with(GlobalUnitAssignedContext::UNITS, [millimetre, radian, steradian])
            .with(GlobalUncertaintyAssignedContext::UNCERTAINTY, [accuracy]),
    )
}

fn tetrahedron(model: &mut Model) -> Result<Id<ManifoldSolidBrep>> {
    let (mut points, mut vertices) = (Vec::new(), Vec::new());
    for corner in CORNERS {
        let point = model.insert(CartesianPoint::of("", corner))?;
        points.push(point);
        vertices.push(model.insert(VertexPoint::of("", point))?);
    }
    let between = |from: usize, to: usize| [0, 1, 2].map(|axis| CORNERS[to][axis] - CORNERS[from][axis]);
    let mut edges = HashMap::new();
    for (from, to) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
        let direction = model.insert(Direction::of("", between(from, to)))?;
        let vector = model.insert(Vector::of("", direction, 1.0))?;
        let line = model.insert(Line::of("", points[from], vector))?;
        edges.insert((from, to), model.insert(EdgeCurve::of("", vertices[from], vertices[to], line, true))?);
    }
    let mut faces = Vec::new();
    for [a, b, c] in FACES {
        let mut sides = Vec::new();
        for (from, to) in [(a, b), (b, c), (c, a)] {
            sides.push(model.insert(OrientedEdge::of("", edges[&(from.min(to), from.max(to))], from < to))?);
        }
        let edge_loop = model.insert(EdgeLoop::of("", sides))?;
        let bound = model.insert(FaceOuterBound::of("", edge_loop, true))?;
        let axis = Some(model.insert(Direction::of("", step::cross(between(a, b), between(a, c))))?);
        let ref_direction = Some(model.insert(Direction::of("", between(a, b)))?);
        let position = model.insert(Axis2Placement3d { axis, ref_direction, ..Axis2Placement3d::of("", points[a]) })?;
        let plane = model.insert(Plane::of("", position))?;
        faces.push(model.insert(AdvancedFace::of("", [bound], plane, true))?);
    }
    let shell = model.insert(ClosedShell::of("", faces))?;
    model.insert(ManifoldSolidBrep::of("tet", shell))
}
