//! Random models: a building of storeys and walls, and instances of all other entities that refer into it.

use express_runtime::reflect::TypeKind;
use express_runtime::{InstanceId, OwnedValue, Schema, UntypedModel};

use super::samples::Sampler;

/// The length that each wall has as its property `Length`, in metres.
pub const WALL_LENGTH: f64 = 2.5;

/// A model with prices in `currency`. Every third seed gives one without random instances, and odd ones millimetres.
pub fn building(schema: &'static Schema, seed: u64, currency: &'static str) -> UntypedModel {
    let units_per_metre = if seed % 2 == 1 { 1000.0 } else { 1.0 };
    let mut builder = Builder { sampler: Sampler::new(UntypedModel::new(schema), seed), units_per_metre };
    let project = builder.project(currency);
    let mut storeys = Vec::new();
    for _ in 0..2 {
        storeys.push(builder.storey());
    }
    builder.sampler.add("IfcRelAggregates", [("RelatingObject", project.into()), ("RelatedObjects", list(&storeys))]);
    if !seed.is_multiple_of(3) {
        builder.sampler.add_of_every_entity();
    }
    builder.sampler.model
}

/// The same model, as another trade might have it: with other names for some things, another GlobalId for a
/// storey, and one more wall.
pub fn revised(model: &UntypedModel, seed: u64) -> UntypedModel {
    let mut sampler = Sampler::new(model.clone(), seed);
    for entity in ["IfcWall", "IfcPropertySet", "IfcMaterial", "IfcRelAggregates"] {
        let chosen = sampler.rng.choice(model.instances_of(entity).collect::<Vec<_>>()).unwrap();
        let name = sampler.mark();
        sampler.model.set_value(chosen, "Name", OwnedValue::from(name)).unwrap();
    }
    let global_id = ifc_schema::GlobalId::from(sampler.rng.u128(..)).to_string();
    sampler
        .model
        .set_value(model.instances_of("IfcBuildingStorey").next().unwrap(), "GlobalId", global_id.into())
        .unwrap();
    let mut builder = Builder { sampler, units_per_metre: 1.0 };
    builder.product("IfcWall", OwnedValue::Unset);
    builder.sampler.model
}

struct Builder {
    sampler: Sampler,
    units_per_metre: f64,
}

impl Builder {
    fn project(&mut self, currency: &'static str) -> InstanceId {
        let prefix = if self.units_per_metre == 1.0 { OwnedValue::Unset } else { item("MILLI") };
        let length = [("UnitType", item("LENGTHUNIT")), ("Prefix", prefix), ("Name", item("METRE"))];
        let money = self.sampler.model.schema().find_entity("IfcMonetaryUnit").unwrap().find_attribute("Currency");
        let is_item = matches!(money.unwrap().value_type().base().kind(), TypeKind::Enumeration(_));
        let money = [("Currency", if is_item { item(currency) } else { currency.into() })];
        let units = [self.sampler.add("IfcSIUnit", length), self.sampler.add("IfcMonetaryUnit", money)];
        let units = self.sampler.add("IfcUnitAssignment", [("Units", list(&units))]);
        let mut contexts = Vec::new();
        if self.sampler.model.schema().find_entity("IfcGeometricRepresentationContext").is_some() {
            let world = [("CoordinateSpaceDimension", 3.into()), ("WorldCoordinateSystem", self.frame(0.0).into())];
            contexts.push(self.sampler.add("IfcGeometricRepresentationContext", world));
        }
        let name = self.sampler.mark().into();
        let values = [("Name", name), ("UnitsInContext", units.into()), ("RepresentationContexts", list(&contexts))];
        self.sampler.add("IfcProject", values)
    }

    fn storey(&mut self) -> InstanceId {
        let (storey, floor) = self.product("IfcBuildingStorey", OwnedValue::Unset);
        let mut walls = Vec::new();
        for _ in 0..3 {
            let (wall, place) = self.product("IfcWall", floor.into());
            let (opening, _) = self.product("IfcOpeningElement", place.into());
            self.relate(
                "IfcRelVoidsElement",
                ("RelatingBuildingElement", wall),
                ("RelatedOpeningElement", opening.into()),
            );
            let set = self.property_set();
            self.relate(
                "IfcRelDefinesByProperties",
                ("RelatingPropertyDefinition", set),
                ("RelatedObjects", list(&[wall])),
            );
            walls.push(wall);
        }
        self.relate(
            "IfcRelContainedInSpatialStructure",
            ("RelatingStructure", storey),
            ("RelatedElements", list(&walls)),
        );
        self.relate("IfcRelConnectsElements", ("RelatingElement", walls[0]), ("RelatedElement", walls[1].into()));
        for (link, head, entity) in [
            ("IfcRelAssociatesMaterial", "RelatingMaterial", "IfcMaterial"),
            ("IfcRelDefinesByType", "RelatingType", "IfcWallType"),
            ("IfcRelAssignsToGroup", "RelatingGroup", "IfcGroup"),
        ] {
            let name = self.sampler.mark().into();
            let shared = self.sampler.add(entity, [("Name", name), ("PredefinedType", item("NOTDEFINED"))]);
            self.relate(link, (head, shared), ("RelatedObjects", list(&walls[1..])));
        }
        storey
    }

    /// Adds a product, and gives it with its placement.
    fn product(&mut self, entity: &str, within: OwnedValue) -> (InstanceId, InstanceId) {
        let offset = f64::from(self.sampler.rng.u8(..));
        let frame = self.frame(offset).into();
        let place = self.sampler.add("IfcLocalPlacement", [("PlacementRelTo", within), ("RelativePlacement", frame)]);
        (self.sampler.add(entity, [("ObjectPlacement", place.into())]), place)
    }

    fn frame(&mut self, metres: f64) -> InstanceId {
        let coordinates = [metres * self.units_per_metre, 0.0, 0.0].into_iter().collect();
        let location = self.sampler.add("IfcCartesianPoint", [("Coordinates", coordinates)]);
        self.sampler.add("IfcAxis2Placement3D", [("Location", location.into())])
    }

    fn property_set(&mut self) -> InstanceId {
        let length = WALL_LENGTH * self.units_per_metre;
        let members =
            [("Length", "IfcLengthMeasure", length), ("Price", "IfcMonetaryMeasure", 9.5)].map(|(name, ty, number)| {
                let value = OwnedValue::Typed(ty.into(), Box::new(number.into()));
                self.sampler.add("IfcPropertySingleValue", [("Name", name.into()), ("NominalValue", value)])
            });
        let name = self.sampler.mark().into();
        self.sampler.add("IfcPropertySet", [("Name", name), ("HasProperties", list(&members))])
    }

    fn relate(&mut self, entity: &str, (head, id): (&str, InstanceId), members: (&str, OwnedValue)) {
        self.sampler.add(entity, [(head, id.into()), members]);
    }
}

fn item(name: &'static str) -> OwnedValue {
    OwnedValue::Enumeration(name.into())
}

fn list(ids: &[InstanceId]) -> OwnedValue {
    ids.iter().copied().collect()
}
