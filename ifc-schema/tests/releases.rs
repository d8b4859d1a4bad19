//! The same program against the embedded schema and against each official release that is built in.

use ifc_schema::{AnyModel, ValidateOptions};

macro_rules! what_users_write {
    ($release:ident) => {
        #[test]
        fn $release() -> Result<(), Box<dyn std::error::Error>> {
            use ifc_schema::$release::{IfcSpatialZone, IfcSpatialZoneTypeEnum, Model, rules};

            let folder = tempfile::tempdir()?;
            let mut lines = Vec::new();
            let mut model = Model::open("tests/data/level-crossing.ifc")?;
            for zone in model.all::<IfcSpatialZone>() {
                let name: Option<&str> = zone.name()?;
                if zone.predefined_type()? == Some(IfcSpatialZoneTypeEnum::Interference) {
                    lines.push(format!("{name:?} references {}", zone.references_elements().count()));
                }
                lines.push(format!("{}", rules::ifc_spatial_zone::correct_predefined_type(zone)));
            }
            let id = model.insert(IfcSpatialZone {
                predefined_type: Some(IfcSpatialZoneTypeEnum::Userdefined),
                ..IfcSpatialZone::new("2sT9a1bXn5Ew8KqzV0mPcD".into())
            })?;
            assert_eq!(model.validate().errors().count(), 1);
            model.update(id, |zone| zone.object_type = Some("Acoustic".into()))?;
            for finding in model.validate() {
                lines.push(format!("{finding}"));
            }
            model.save(folder.path().join("out.ifc"))?;

            assert_eq!(lines, ["Some(\"Crossing\") references 0", "TRUE", "TRUE", "TRUE"]);
            assert_eq!(Model::open(folder.path().join("out.ifc"))?.get(id).unwrap().object_type()?, Some("Acoustic"));
            Ok(())
        }
    };
}

what_users_write!(spatial);
#[cfg(feature = "ifc4x3")]
what_users_write!(ifc4x3);

fn open(schema: &str, records: &str) -> Result<AnyModel, ifc_schema::Error> {
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');";
    let text =
        format!("ISO-10303-21;HEADER;{header}FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;");
    AnyModel::from_bytes(text, &ifc_schema::ReadOptions::new())
}

#[test]
fn the_file_schema_picks_the_bindings() {
    assert_eq!(matches!(open("IFC4", "").unwrap(), AnyModel::Spatial(_)), !cfg!(feature = "ifc4"));
    assert_eq!(matches!(open("IFC4X3_ADD1", "").unwrap(), AnyModel::Spatial(_)), !cfg!(feature = "ifc4x3"));
    assert_eq!(matches!(open("IFC2X3", "").unwrap(), AnyModel::Spatial(_)), !cfg!(feature = "ifc2x3"));
    assert!(open("AUTOMOTIVE_DESIGN", "").is_err());
}

#[test]
fn other_editions_are_read_with_the_nearest_release_and_a_warning() {
    for (named, nearest, is_built_in) in [
        ("IFC4X1", "IFC4", cfg!(feature = "ifc4")),
        ("IFC4X2", "IFC4", cfg!(feature = "ifc4")),
        ("IFC4X3_RC2", "IFC4X3", cfg!(feature = "ifc4x3")),
        ("IFC4X3_DEV_1A2B", "IFC4X3", cfg!(feature = "ifc4x3")),
        ("IFC2X3_FINAL", "IFC2X3", cfg!(feature = "ifc2x3")),
        ("IFC2X2_FINAL", "IFC2X3", cfg!(feature = "ifc2x3")),
        ("IFC2X_FINAL", "IFC2X3", cfg!(feature = "ifc2x3")),
    ] {
        let model = open(named, "").unwrap();
        let report = model.validate();
        assert!(report.is_valid() && report.to_string().contains("another edition"), "{named}: {report}");
        assert!(!is_built_in || !model.schema().is_partial() && model.schema().name().starts_with(nearest), "{named}");
    }
}

#[test]
fn what_only_ifc4_allows_is_a_warning_in_the_embedded_schema_and_is_kept() {
    use ifc_schema::spatial::*;

    let records = "#1=IFCWALL('1elS$pDuv8OJh0GhfFYt8V',$,'Wall',$,$,$,$,$,.SOLIDWALL.);\
                   #2=IFCGROUP('2ZPa4NfVl$PmQUVCdf1rk$',$,$,$,$);\
                   #3=IFCRELASSIGNSTOGROUP('04uiT3j5Z0xLgB6AsHitvU',$,$,$,(#1),.PRODUCT.,#2);\
                   #4=IFCRELINTERFERESELEMENTS('09Qq5CQkabjTqtKQMjVrmb',$,$,$,#1,#5,$,$,.T.);\
                   #5=IFCSLAB('2CivozAkDqrqXv1d5eqz_4',$,$,$,$,$,$,$,$);";
    let mut text = Vec::new();
    open("IFC4", records).unwrap().write_to(&mut text).unwrap();
    let mut model = Model::from_bytes(text).unwrap();
    let report = ifc_schema::validate(&model, &ValidateOptions::new());
    assert_eq!((report.errors().count(), report.findings().len(), report.instances_not_checked()), (0, 2, 2));

    let wall = model.all::<IfcRelAssignsToGroup>().next().unwrap().related_objects().unwrap()[0];
    assert_eq!((wall.is_opaque(), wall.entity_name(), wall.name()), (true, "IFCWALL", Ok(Some("Wall"))));
    let interference = model.all::<IfcRelInterferesElements>().next().unwrap();
    assert_eq!(interference.relating_element(), Ok(IfcInterferenceSelect::Opaque(1.into())));
    let id = interference.to_id();
    model.update(id, |it| it.name = Some("Clash".into())).unwrap();
    assert!(model.get(id).unwrap().to_string().ends_with("$,'Clash',$,#1,#5,$,$,.T.);"));
}

#[test]
#[cfg(all(feature = "ifc4", feature = "ifc4x3"))]
fn a_faulty_official_rule_is_evaluated_and_gets_a_note() {
    let records = "#1=IFCTRANSFORMER('1elS$pDuv8OJh0GhfFYt8V',$,$,$,$,$,$,$,$);\
                   #2=IFCTRANSFORMERTYPE('2ZPa4NfVl$PmQUVCdf1rk$',$,'T',$,$,$,$,$,$,.CURRENT.);\
                   #3=IFCRELDEFINESBYTYPE('04uiT3j5Z0xLgB6AsHitvU',$,$,$,(#1),#2);#4=IFCCARTESIANPOINT((0.,0.));\
                   #5=IFCPRESENTATIONLAYERWITHSTYLE('L',$,(#4),$,.T.,.F.,.F.,());";
    let noted = |schema| {
        open(schema, records)
            .unwrap()
            .validate()
            .into_iter()
            .map(|it| (it.name().unwrap().to_owned(), it.note().is_some()))
            .collect::<Vec<_>>()
    };
    assert_eq!(noted("IFC4"), [("IfcTransformer.CorrectTypeAssigned".to_owned(), true)]);
    assert_eq!(noted("IFC4X3_ADD2"), [("IfcPresentationLayerWithStyle.ApplicableOnlyToItems".to_owned(), true)]);
}
