//! Typed property sets, generated from a company's own templates for the embedded schema.

use conformance::company_sets::{
    CATALOGUE, Finish, Finish_2, acme_bay, acme_model, acme_pipe, acme_room, qto_room_base_quantities,
};
use conformance::file;
use express_runtime::{OwnedValue, Value};
use ifc_schema::properties::{self, PropertyKind};
use ifc_schema::sets::Bounds;
use ifc_schema::spatial::prelude::*;

/// The project is in millimetres, square metres and degrees Celsius. #10 and #11 are spaces of the type #12.
const BUILDING: &str = "#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#2);
#2=IFCUNITASSIGNMENT((#3,#4,#5));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
#5=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
#6=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
#7=IFCPERSON('p',$,$,$,$,$,$,$);
#10=IFCSPACE('0000000000000000000010',$,'a',$,$,$,$,$,$,$,$);
#11=IFCSPACE('0000000000000000000011',$,'b',$,$,$,$,$,$,$,$);
#12=IFCSPACETYPE('0000000000000000000012',$,'t',$,$,$,$,$,$,.SPACE.,$);
#13=IFCRELDEFINESBYTYPE('0000000000000000000013',$,$,$,(#10,#11),#12);#14=IFCRELAGGREGATES('0000000000000000000014',$,$,$,#1,(#10,#11));
";

struct Building {
    model: Model,
    room: Id<IfcSpace>,
    neighbour: Id<IfcSpace>,
}

impl Building {
    fn with(records: &str) -> Self {
        let model = Model::from_bytes(file("IFC4X3_ADD2", &format!("{BUILDING}{records}"))).unwrap();
        let [room, neighbour] = [10, 11].map(|number| model.find::<IfcSpace>(number).unwrap().to_id());
        Building { model, room, neighbour }
    }

    /// Both spaces share the set `Acme_Room`, whose one member is #20.
    fn sharing(member: &str) -> Self {
        Self::with(&format!(
            "#20={member};#21=IFCPROPERTYSET('0000000000000000000021',$,'Acme_Room',$,(#20));
             #22=IFCRELDEFINESBYPROPERTIES('0000000000000000000022',$,$,$,(#10,#11),#21);"
        ))
    }

    fn room(&self) -> view::IfcSpace<'_> {
        self.model.get(self.room).unwrap()
    }

    fn record(&self, id: InstanceId) -> String {
        self.model.try_instance(id).unwrap().to_string().split_once('=').unwrap().1.to_owned()
    }
}

#[test]
fn every_form_is_written_as_its_template_wants_and_read_again() -> Result<()> {
    let mut it = Building::with("");
    let (model, room) = (&mut it.model, it.room);
    let keeper = model.find::<IfcPerson>(7).unwrap().to_id();
    let range = Bounds { lower: Some(18.0), upper: None, set_point: Some(20.0) };
    let written = [
        (acme_room::IS_LOCKABLE.set(model, room, true)?, "IFCPROPERTYSINGLEVALUE('IsLockable',$,IFCBOOLEAN(.T.),$);"),
        (acme_room::DOOR_SIGN.set(model, room, "A1")?, "IFCPROPERTYSINGLEVALUE('Door sign',$,IFCIDENTIFIER('A1'),$);"),
        (
            acme_room::FLOOR_FINISH.set(model, room, [Finish::Tile, Finish::Self_])?,
            "IFCPROPERTYENUMERATEDVALUE('FloorFinish',$,(IFCLABEL('Tile'),IFCLABEL('Self')),$);",
        ),
        (
            acme_room::SHELF_WIDTHS.set(model, room, [600])?,
            "IFCPROPERTYLISTVALUE('ShelfWidths',$,(IFCLENGTHMEASURE(600.)),$);",
        ),
        (acme_room::KEEPER.set(model, room, keeper)?, "IFCPROPERTYREFERENCEVALUE('Keeper',$,$,#7);"),
        (
            acme_room::TYPE.set(model, room, OwnedValue::Integer(3))?,
            "IFCPROPERTYSINGLEVALUE('Type',$,IFCINTEGER(3),$);",
        ),
        (
            acme_room::IMPEDANCE.set(model, room, [1, 2])?,
            "IFCPROPERTYSINGLEVALUE('Impedance',$,IFCCOMPLEXNUMBER((1.,2.)),$);",
        ),
        (qto_room_base_quantities::SOCKETS.set(model, room, 4)?, "IFCQUANTITYCOUNT('Sockets',$,$,4,$);"),
    ];
    acme_room::TEMPERATURE.set(model, room, range)?;
    acme_room::AREA_BY_HEIGHT.set(model, room, [(0, 12.0), (2000, 8.5)])?;
    acme_room::SET_.set(model, room, keeper)?;
    acme_room::CEILING_FINISH.set(model, room, Finish_2::ALL.to_vec())?;
    for (id, record) in written {
        assert_eq!(it.record(id), record);
    }
    it.model.validate().into_result()?;

    let room = it.room();
    assert_eq!(acme_room::DOOR_SIGN.get(room)?, Some("A1"));
    assert_eq!(acme_room::FLOOR_FINISH.get(room)?, [Finish::Tile, Finish::Self_]);
    assert_eq!(acme_room::TEMPERATURE.get(room)?, Some(range));
    assert_eq!(acme_room::KEEPER.get(room)?.map(|it| it.to_id()), Some(keeper));
    assert_eq!(acme_room::TYPE.get(room)?.as_ref().and_then(Value::as_f64), Some(3.0));
    assert_eq!(acme_room::IMPEDANCE.get(room)?, Some(vec![1.0, 2.0]));
    assert_eq!(qto_room_base_quantities::SOCKETS.get(room)?, Some(4));
    assert_eq!(acme_room::SHELF_WIDTHS.get_in_si(room)?, [0.6]);
    assert_eq!(acme_room::AREA_BY_HEIGHT.get_in_si(room)?, [(0.0, 12.0), (2.0, 8.5)]);
    assert_eq!(acme_room::TEMPERATURE.get_in_si(room)?.unwrap().lower, Some(291.15));
    let quantities = it.model.all::<IfcElementQuantity>().next().unwrap();
    assert_eq!(quantities.method_of_measurement()?, Some("BaseQuantities"));
    Ok(())
}

#[test]
fn a_value_comes_from_the_thing_or_else_from_its_type() -> Result<()> {
    let mut it = Building::with("");
    let ty = it.model.find::<IfcSpaceType>(12).unwrap().to_id();
    acme_room::SEATS.set(&mut it.model, ty, 4)?;
    acme_room::SEATS.set(&mut it.model, it.neighbour, 6)?;
    acme_model::DOOR_SIGN.set(&mut it.model, ty, "M")?;
    assert_eq!((acme_room::SEATS.get(it.room())?, acme_model::DOOR_SIGN.get(it.room())?), (Some(4), Some("M")));
    assert_eq!(acme_room::SEATS.get(it.model.get(it.neighbour).unwrap())?, Some(6));
    assert!(acme_room::SEATS.property(it.room()).unwrap().is_inherited());
    Ok(())
}

#[test]
fn the_known_slips_of_exporters_are_read() -> Result<()> {
    let single = |name: &str, value: &str| Building::sharing(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"));
    assert_eq!(acme_room::DOOR_SIGN.get(single("door SIGN ", "IFCLABEL('A')").room())?, Some("A"));
    assert_eq!(acme_room::FLOOR_FINISH.get(single("FloorFinish", "IFCTEXT('parquet')").room())?, [Finish::Parquet]);
    assert_eq!(acme_room::HÖHE.get_in_si(single("H\\X\\F6he", "IFCLENGTHMEASURE(2500.)").room())?, Some(2.5));
    assert_eq!(acme_room::SEATS.get(single("Seats", "IFCCOUNTMEASURE(4.)").room())?, Some(4));
    assert_eq!(acme_room::IS_LOCKABLE.get(single("IsLockable", "IFCLOGICAL(.U.)").room())?, None);
    assert_eq!(acme_room::IS_LOCKABLE.get(single("IsLockable", "$").room())?, None);
    assert_eq!(acme_room::OCCUPANCY.get_in_si(single("Occupancy", "IFCPOSITIVERATIOMEASURE(0.5)").room())?, Some(0.5));

    let mut it = Building::with(
        "#20=IFCQUANTITYAREA('FloorArea',$,$,12.,$);#21=IFCELEMENTQUANTITY('0000000000000000000021',$,'BaseQuantities',$,$,(#20));
         #22=IFCRELDEFINESBYPROPERTIES('0000000000000000000022',$,$,$,(#10),#21);",
    );
    assert_eq!(qto_room_base_quantities::FLOOR_AREA.get(it.room())?, Some(12.0));
    qto_room_base_quantities::FLOOR_AREA.set(&mut it.model, it.room, 13)?;
    assert_eq!(qto_room_base_quantities::FLOOR_AREA.get(it.room())?, Some(13.0));
    Ok(())
}

#[test]
fn any_other_value_is_an_error_that_names_it() {
    let single = |name: &str, value: &str| Building::sharing(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"));
    let error = acme_room::IS_LOCKABLE.get(single("IsLockable", "IFCLABEL('yes')").room()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Acme_Room.IsLockable of #10 IfcSpace (#20, line 19): expected IfcBoolean, found IfcLabel('yes')"
    );
    for (error, words) in [
        (
            acme_room::HÖHE.get(single("H\\X\\F6he", "IFCAREAMEASURE(2.)").room()).unwrap_err(),
            "found IfcAreaMeasure(2.0)",
        ),
        (acme_room::SEATS.get(single("Seats", "IFCREAL(2.5)").room()).unwrap_err(), "found IfcReal(2.5)"),
        (
            acme_room::FLOOR_FINISH.get(single("FloorFinish", "IFCLABEL('Cork')").room()).unwrap_err(),
            "found IfcLabel('Cork')",
        ),
        (
            acme_room::TEMPERATURE.get(single("Temperature", "$").room()).unwrap_err(),
            "`bounded`, found IfcPropertySingleValue",
        ),
        (
            acme_room::RENT.get_in_si(single("Rent", "IFCMONETARYMEASURE(9.)").room()).unwrap_err(),
            "no one unit for IfcMonetaryMeasure",
        ),
        (
            acme_room::KEEPER.get(Building::sharing("IFCPROPERTYREFERENCEVALUE('Keeper',$,$,#3)").room()).unwrap_err(),
            "not an instance of IfcPerson",
        ),
        (
            acme_room::box_::CODE.get(single("Box", "IFCLABEL('7')").room()).unwrap_err(),
            "`complex`, found IfcPropertySingleValue",
        ),
    ] {
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn writing_keeps_the_unit_and_leaves_what_others_share() -> Result<()> {
    let mut it = Building::sharing("IFCPROPERTYSINGLEVALUE('H\\X\\F6he','Clear',IFCLENGTHMEASURE(250.),#6)");
    let first = acme_room::HÖHE.set_in_si(&mut it.model, it.room, 3)?;
    assert!(it.record(first).ends_with("'Clear',IFCPOSITIVELENGTHMEASURE(300.),#6);"));
    assert_eq!(acme_room::HÖHE.get(it.model.get(it.neighbour).unwrap())?, Some(250.0));
    assert_eq!(acme_room::HÖHE.set(&mut it.model, it.room, 310)?, first);

    // The unit of a property of another type would give the new number a wrong meaning.
    let mut it = Building::sharing("IFCPROPERTYSINGLEVALUE('H\\X\\F6he',$,IFCAREAMEASURE(1.),#4)");
    let replaced = acme_room::HÖHE.set_in_si(&mut it.model, it.room, 3)?;
    assert!(it.record(replaced).ends_with("IFCPOSITIVELENGTHMEASURE(3000.),$);"));
    it.model.validate().into_result().map(drop)
}

#[test]
fn a_name_in_another_case_is_read_and_replaced_unless_it_is_that_of_a_sibling() -> Result<()> {
    let mut it = Building::sharing("IFCPROPERTYSINGLEVALUE('H\\X\\D6HE ',$,IFCLENGTHMEASURE(250.),$)");
    assert_eq!(acme_room::HÖHE.get(it.room())?, Some(250.0));
    acme_room::HÖHE.set(&mut it.model, it.room, 3)?;
    assert_eq!(Vec::from_iter(properties::of(it.room()).map(|property| property.name())), ["Höhe"]);

    let ty = it.model.find::<IfcSpaceType>(12).unwrap().to_id();
    acme_pipe::D_B.set(&mut it.model, ty, 7)?;
    assert_eq!((acme_pipe::DB.get(it.room())?, acme_pipe::D_B.get(it.room())?), (None, Some(7)));
    acme_pipe::DB.set(&mut it.model, ty, 5)?;
    assert_eq!((acme_pipe::DB.get(it.room())?, acme_pipe::D_B.get(it.room())?), (Some(5), Some(7)));
    assert!(acme_pipe::DB.set(&mut it.model, it.room, 1).unwrap_err().to_string().ends_with("only for types"));
    Ok(())
}

#[test]
fn an_enumeration_of_another_type_is_not_kept() -> Result<()> {
    let mut it = Building::sharing(
        "IFCPROPERTYENUMERATEDVALUE('FloorFinish',$,(IFCTEXT('Tile')),#23);#23=IFCPROPERTYENUMERATION('F',(IFCTEXT('Tile')),$)",
    );
    acme_room::FLOOR_FINISH.set(&mut it.model, it.room, [Finish::Tile])?;
    it.model.validate().into_result().map(drop)
}

#[test]
fn a_part_of_a_complex_property_is_set_beside_the_others() -> Result<()> {
    let mut it = Building::sharing(
        "IFCCOMPLEXPROPERTY('Box',$,'Old box',(#23));#23=IFCPROPERTYSINGLEVALUE('Code',$,IFCLABEL('7'),$)",
    );
    acme_room::box_::FINISH.set(&mut it.model, it.room, [Finish::Tile])?;
    assert_eq!(acme_room::box_::CODE.get(it.room())?, Some("7"));
    acme_room::box_::CODE.set(&mut it.model, it.room, "8")?;
    let count = it.model.len();
    acme_room::box_::CODE.set(&mut it.model, it.room, "9")?;
    assert_eq!(
        (acme_room::box_::CODE.get(it.room())?, acme_room::box_::FINISH.get(it.room())?),
        (Some("9"), vec![Finish::Tile])
    );
    assert_eq!(acme_room::box_::CODE.get(it.model.get(it.neighbour).unwrap())?, Some("7"));
    assert_eq!(it.model.len(), count);
    let whole = properties::of(it.room()).next().unwrap().instance().cast::<IfcComplexProperty>()?;
    assert_eq!((whole.usage_name()?, it.model.all::<IfcComplexProperty>().count()), ("Old box", 2));
    it.model.validate().into_result().map(drop)
}

#[test]
fn what_the_template_or_the_release_forbids_changes_nothing() -> Result<()> {
    let Building { mut model, room, .. } = Building::with("");
    let count = model.len();
    let stranger = Model::new().insert(IfcPerson::new())?;
    for (error, words) in [
        (acme_bay::IS_LOCKABLE.set(&mut model, room, true), "category is PARKING or Loading bay"),
        (acme_model::DOOR_SIGN.set(&mut model, room, "M"), "only for types"),
        (acme_room::RENT.set(&mut model, room, f64::NAN), "not finite"),
        (acme_room::KEEPER.set(&mut model, room, stranger), "another model"),
        (acme_room::SET_.set(&mut model, room, room), "no IfcObjectReferenceSelect"),
    ] {
        assert!(error.as_ref().is_err_and(|error| error.to_string().contains(words)), "{error:?}");
    }
    assert_eq!(model.len(), count);
    model.set(room, IfcSpace::OBJECT_TYPE, Some("loading BAY").into_field())?;
    acme_bay::IS_LOCKABLE.set(&mut model, room, true)?;

    let mut old =
        Model::from_bytes(file("IFC2X3", "#1=IFCSPACE('0000000000000000000001',$,$,$,$,$,$,$,.ELEMENT.,$,$);"))?;
    let room = old.all::<IfcSpace>().next().unwrap().to_id();
    let error =
        acme_room::TEMPERATURE.set(&mut old, room, Bounds { set_point: Some(20.0), ..Bounds::default() }).unwrap_err();
    assert!(error.to_string().ends_with("this release has no IfcPropertyBoundedValue.SetPointValue"));
    Ok(())
}

#[test]
fn the_catalogue_has_what_the_templates_say() -> Result<()> {
    let names =
        |sets: &mut dyn Iterator<Item = &ifc_schema::sets::SetTemplate>| Vec::from_iter(sets.map(|set| set.name()));
    assert_eq!(names(&mut CATALOGUE.for_entity("IfcSpaceType")?), ["Acme_Bay", "Acme_Model", "Acme_Pipe", "Acme_Room"]);
    assert_eq!(names(&mut CATALOGUE.for_instance(Building::with("").room())), ["Acme_Room", "Qto_RoomBaseQuantities"]);
    assert!(CATALOGUE.for_entity("IfcSpce").err().unwrap().to_string().contains("did you mean `IfcSpace`?"));

    let finish = acme_room::FLOOR_FINISH.template();
    assert_eq!((finish.kind(), finish.value_type()), (PropertyKind::Enumerated, Some("IfcLabel")));
    assert_eq!(finish.items(), ["PARQUET", "Tile", "2-Coat \"paint\"", "Self", "?"]);
    assert_eq!(
        format!("{:?} {}", Finish::ALL, Finish::Parquet),
        "[Parquet, Tile, _2CoatPaint, Self_, Unnamed] PARQUET"
    );
    assert_eq!(format!("{:?} {:?}", acme_room::box_::FINISH, acme_room::RENT), "Acme_Room.Box.Finish Acme_Room.Rent");
    Ok(())
}

/// The warnings on a file with these records, or its error.
fn generated(records: &str) -> Result<Vec<String>, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.ifc");
    std::fs::write(&path, file("IFC4", records)).unwrap();
    let short = |message: &str| message.split_once("t.ifc:").unwrap().1.to_owned();
    let generated = express_schemas::Sets::new(path).generate().map_err(|error| short(&error.to_string()))?;
    Ok(generated.warnings().iter().map(|it| short(it)).collect())
}

#[test]
fn a_doubtful_template_gets_a_warning_and_a_broken_one_an_error() {
    const SET: &str = "#1=IFCPROPERTYSETTEMPLATE('a',$,'S',$,$,'IfcSpace',(#2));\n";
    let simple = |rest: &str| format!("{SET}#2=IFCSIMPLEPROPERTYTEMPLATE('b',{rest});\n");
    for (records, warning) in [
        (simple("'M','About',.P_SINGLEVALUE.,'IfcLabel'"), "9: #2 lacks its second value, which is taken to be `$`"),
        (simple("$,'M',$,$,'PRESSUREUNIT'"), "9: `M` has the type PRESSUREUNIT, which is no IfcValue; it takes any"),
        (simple("$,'M',$,$,$,$,$,#1"), "9: the unit of `M` is not used: values are in the units of their model"),
        (
            simple("$,'M',$,.P_ENUMERATEDVALUE.,'IfcLabel'"),
            "9: `M` has no items that are texts, so it is a list of any values",
        ),
        (simple("$,'M',$,$,$,$,#1"), "9: the items of `M` are not used, since it is P_SINGLEVALUE"),
        (simple("$,'M'") + "#3=IFCSIMPLEPROPERTYTEMPLATE('c',$,'N');", "10: #3 is in no set, and is left out"),
        (
            simple("$,'M'").replace("(#2)", "(#2,#3)") + "#3=IFCSIMPLEPROPERTYTEMPLATE('c',$,'m');",
            "10: `m` is called M_2, since another member is M",
        ),
        (
            simple("$,'M'").replace("$,'IfcSpace'", ".QTO_TYPEDRIVENONLY.,'IfcSpace'"),
            "8: `S` is stated to have quantities, but is a set of properties by its members",
        ),
        (simple("$,'M'").replace("IfcSpace", "IfcWal"), "8: `S` is for IfcWal, which these bindings lack"),
    ] {
        assert_eq!(generated(&records), Ok(vec![warning.to_owned()]));
    }
    for (records, error) in [
        (String::new(), "1: the file has no IfcPropertySetTemplate"),
        (SET.to_owned(), "8: value 7: "),
        (simple("$,$"), "9: #2 has no name"),
        (simple("$,'M',$,.P_OTHER."), "9: `M` has the unknown template type P_OTHER"),
        (simple("$,'M'").replace("$,'IfcSpace'", ".OTHER.,'IfcSpace'"), "8: `S` has the unknown template type OTHER"),
        (simple("$,'M'").replace("(#2)", "(#2,#2)"), "8: two members are called `M`"),
        (simple("$,'M'") + &SET.replace("#1", "#3"), "10: the set `S` already has a template, on line 8"),
        (
            format!("{SET}#2=IFCCOMPLEXPROPERTYTEMPLATE('b',$,'M',$,$,$,(#2));"),
            "9: this complex template is a part of itself",
        ),
    ] {
        let found = generated(&records).unwrap_err();
        assert!(found.starts_with(error), "{found}");
    }
}
