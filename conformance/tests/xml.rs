//! XML, for a schema without a configuration and for IFC.

use conformance::open;
use conformance::workshop::Model;
use express_runtime::{ErrorKind, OwnedValue, ReadOptions, UntypedModel};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn document(body: &str) -> String {
    format!("<population xmlns=\"urn:express:workshop\">\n{body}</population>")
}

fn records(model: &UntypedModel) -> Vec<String> {
    model.instances().map(|it| it.to_string()).collect()
}

fn as_xml(model: &UntypedModel) -> (String, Vec<String>) {
    let mut bytes = Vec::new();
    let warnings = model.write_xml_to(&mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), warnings)
}

const SAMPLE: &str = "#1=BOLT('a <b> & \"c\"\\X\\0A d ',0.1,8);\n#5=ASSEMBLY('',$,(#1));\n\
    #7=SAMPLE(-3,1.E-300,'\\X2\\03A9\\X0\\',\"3B\",.U.,((1.,2.),(3.,4.)),MASS(2.5));\n";

#[test]
fn a_model_reads_back_the_same() {
    let model = open(SAMPLE);
    let (text, warnings) = as_xml(&model);
    assert_eq!((records(&Model::from_bytes(text).unwrap()), warnings), (records(&model), vec![]));
}

#[test]
fn what_the_xsd_forbids_is_written_whole_with_a_warning() {
    let model =
        open("#1=BOLT(7,'heavy',.HUGE.);\n#2=SAMPLE(1,1.,'',\"0\",.T.,((1.,$),()),CAPTION((1)));\n#3=LINK(#9);\n");
    let (text, warnings) = as_xml(&model);
    assert_eq!(records(&Model::from_bytes(text).unwrap()), records(&model));
    assert!(as_xml(&model).0.contains("<any-wrapper>"));
    assert!(warnings.len() == 6 && warnings.iter().all(|it| it.contains("XSD")), "{warnings:?}");
}

#[test]
fn what_xml_cannot_hold_is_refused_and_the_old_file_stays() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.xml");
    std::fs::write(&path, "old").unwrap();
    let error = open("#4=BOLT('\\X\\07',$,8);\n").save(&path).unwrap_err();
    assert!(
        error.kind() == ErrorKind::InvalidValue && error.to_string().contains("#4 has text with U+0007"),
        "{error}"
    );
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
}

#[test]
fn every_form_of_an_attribute_is_taken() {
    let text = document(
        r##"<x:BOLT id="m8" Name="m8" weight="0,5"><diameter><long-wrapper>8</long-wrapper></diameter>
             <used_by><assembly id="i3" name="box"><parts><painted href="#lid"/></parts></assembly></used_by></x:BOLT>
           <painted id="lid" coat="Gloss"><name><![CDATA[<lid>]]></name></painted>
           <link><next><next ref="i9"/></next></link><link id="i9"/>"##,
    );
    let expected = [
        "#10=BOLT('m8',0.5,8);",
        "#3=ASSEMBLY('box',$,(#11,#10));",
        "#11=PAINTED('<lid>',$,.GLOSS.);",
        "#12=LINK(#13);",
        "#13=LINK(#9);",
        "#9=LINK($);",
    ];
    let model = Model::from_bytes(text).unwrap();
    assert_eq!((records(&model), model.damage().len()), (expected.map(String::from).to_vec(), 0));
}

#[test]
fn damage_costs_only_its_value_and_no_entity_is_expanded() {
    let body =
        document("<bolt id='i1' name='&big;' diameter='3'/>\n<bolt id='i2' name='b' weight='1,2),3' diameter='4'/>\n");
    let model = Model::from_bytes(format!("<!DOCTYPE population [<!ENTITY big \"text\">]>{body}")).unwrap();
    assert_eq!(model.damage().iter().map(|it| it.line()).collect::<Vec<_>>(), [Some(2), Some(3)]);
    assert_eq!(records(&model), ["#1=BOLT('&big;',$,3);", "#2=BOLT('b','1,2),3',4);"]);
}

#[test]
fn the_declared_encoding_is_read_and_an_unedited_file_is_saved_as_it_was() {
    let head = "<?xml version='1.0' encoding='windows-1251'?><population><supplied id='i1' supplier='";
    let bytes = [head.as_bytes(), b"\xC4\xE0'/></population>"].concat();
    let (mut model, mut saved) = (Model::from_bytes(bytes.clone()).unwrap(), Vec::new());
    assert_eq!(model.instance(1).unwrap().attribute("supplier").unwrap().as_str(), Some("\u{414}\u{430}"));
    model.write_to(&mut saved).unwrap();
    assert_eq!(std::mem::take(&mut saved), bytes);
    model.set_value(1, "supplier", OwnedValue::from("new")).unwrap();
    model.write_to(&mut saved).unwrap();
    assert!(String::from_utf8(saved).unwrap().contains("<supplied id=\"i1\" supplier=\"new\"/>"));
}

#[test]
fn depth_needs_no_stack_and_has_a_limit() {
    let nested = |depth| {
        document(&format!("<link>{}{}</link>", "<next xsi:type='link'>".repeat(depth), "</next>".repeat(depth)))
    };
    assert_eq!(Model::from_bytes(nested(100_000)).unwrap().len(), 100_001);
    assert_eq!(Model::from_bytes(document(&"<uos>".repeat(1_000_001))).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Model::from_bytes("<svg/>").unwrap_err().kind(), ErrorKind::NotAModel);
}

#[test]
fn the_embedded_schema_does_what_loses_nothing_and_otherwise_names_the_feature() {
    let read = |body: &str| {
        let text =
            format!("<ifcXML xmlns='https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2'>{body}</ifcXML>");
        ifc_schema::AnyModel::from_bytes(text, &ReadOptions::new())
    };
    let body = "<IfcSite id='i1'><IsDecomposedBy><IfcRelAggregates id='i2'><RelatedObjects><IfcSpace id='i3'/>\
        </RelatedObjects></IfcRelAggregates></IsDecomposedBy></IfcSite>";
    let model = read(body).unwrap();
    assert_eq!(ifc_schema::structure::parent(model.instance(3).unwrap()), model.instance(1));
    assert!(as_xml(&model).0.contains("<IsDecomposedBy><IfcRelAggregates ref=\"i2\""));
    assert!(read("<IfcWall/>").unwrap_err().to_string().contains("the feature `ifc4x3`"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(28), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_xml_never_panics(edits in prop::collection::vec((0..4000_usize, prop::sample::select(&b"<>/&;\"' =ai0-\xFF"[..])), 1..5), cut in 0..3000_usize) {
        let mut bytes = as_xml(&open(SAMPLE)).0.into_bytes();
        let length = bytes.len();
        for (at, byte) in edits { bytes[at % length] = byte; }
        bytes.truncate(cut);
        if let Ok(model) = Model::from_bytes(bytes) {
            prop_assert!(model.damage().is_empty() || !model.validate().is_valid());
            let mut text = Vec::new();
            prop_assert_eq!(model.write_normalized_to(&mut text).is_err(), model.has_guessed_text());
            prop_assert!(model.has_guessed_text() || Model::from_bytes(text).unwrap().len() == model.len());
        }
    }
}

#[test]
fn the_tagged_layout_has_an_element_for_every_attribute() {
    let model = conformance::tagged::Model::from_bytes(conformance::file("WORKSHOP", SAMPLE)).unwrap();
    let (text, warnings) = as_xml(&model);
    for part in [
        "<ex:iso_10303_28 version=\"2.0\"",
        "<ex:iso_10303_28_header><ex:name></ex:name><ex:time_stamp>20",
        "<uos id=\"uos\" xmlns=\"urn:example:tagged\" express=\"WORKSHOP\">",
        "<weight>0.1</weight><diameter>8</diameter></bolt>",
        "<parts><bolt ref=\"i1\" xsi:nil=\"true\"/></parts>",
        "<ex:double-wrapper pos=\"1 0\">3.0</ex:double-wrapper>",
        "<taken><mass>2.5</mass></taken>",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let read = conformance::tagged::Model::from_bytes(text).unwrap();
    assert_eq!((records(&read), read.damage(), warnings), (records(&model), vec![], vec![]));
}

#[test]
fn the_tagged_layout_is_read_with_nested_instances() {
    let text = "<ex:iso_10303_28 xmlns:ex='urn:x'><ex:iso_10303_28_header><ex:name>n</ex:name></ex:iso_10303_28_header>\
        <uos xmlns='urn:example:tagged'><assembly id='i1'><name>box</name><parts ex:cType='set'>\
        <bolt id='i2' pos='0'><name>m8</name><diameter>8</diameter></bolt></parts></assembly></uos></ex:iso_10303_28>";
    let model = conformance::tagged::Model::from_bytes(text).unwrap();
    assert_eq!(records(&model), ["#1=ASSEMBLY('box',$,(#2));", "#2=BOLT('m8',$,8);"]);
    assert_eq!((model.header().name.as_str(), model.damage()), ("n", vec![]));
}

#[test]
fn what_is_not_read_is_damage() {
    let bolt = "<bolt id='i1' name='a' diameter='3'/>";
    for text in [
        document("<bolt id='i1' name='a' name='b' diameter='3'/>"),
        document(&format!("{bolt} stray")),
        document(bolt) + "<population/>",
        document("<bolt id='i1' diameter='3'><name xsi:nil='true'>a</name></bolt>"),
        document("<bolt id='i1' diameter='3'><name><any-wrapper/><any-wrapper/></name></bolt>"),
        format!("<!DOCTYPE population [<!ENTITY one \"{bolt}\">]>{}", document("&one;")),
    ] {
        assert_eq!(Model::from_bytes(text.clone()).unwrap().damage().len(), 1, "{text}");
    }
}

#[test]
fn values_on_a_reference_get_a_warning() {
    for (attribute, count) in [("name='b'", 1), ("xlink:title='b'", 0)] {
        let body = format!("<bolt id='i1' name='a' diameter='3'/><bolt ref='i1' {attribute}/>");
        let report = Model::from_bytes(document(&body)).unwrap().validate();
        assert_eq!(report.findings().iter().filter(|it| it.message().contains("has contents")).count(), count);
    }
}

#[test]
fn a_header_is_read_whatever_else_stands_in_it() {
    let fields = "<name>R & D</name><extra><name>b</name></extra><author>one<!-- c --></author><author>two</author>\
        <organization><![CDATA[<x>]]> &amp; y</organization>";
    let header = Model::from_bytes(document(&format!("<header>{fields}</header>"))).unwrap().header();
    assert_eq!(header.name, "R & D");
    assert_eq!([header.author, header.organization].concat(), ["one", "two", "<x> & y"]);
}

#[test]
fn a_second_header_repeats_nothing_and_a_stray_field_hides_no_schema() {
    let header = "<header><name>n</name><author><a>Site</a><b>office</b></author></header>";
    let header = Model::from_bytes(document(&header.repeat(2))).unwrap().header();
    assert_eq!((&*header.name, &*header.author.join("|")), ("n", "Site office"));
    let stray = "<iso_10303_28><name>n</name><uos xmlns='urn:express:workshop'/></iso_10303_28>";
    assert_eq!(Model::from_bytes(stray.to_owned()).unwrap().header().schemas, ["WORKSHOP"]);
}

#[test]
fn the_name_of_a_schema_is_written_without_its_identifier() {
    let model = Model::from_bytes(conformance::file("WORKSHOP { 1 2 3 }", "")).unwrap();
    assert!(as_xml(&model).0.contains("express=\"WORKSHOP\""));
}

#[test]
fn one_bad_byte_costs_only_itself_and_a_guess_is_never_made_permanent() {
    let with = |encoding: &str, text: &[u8]| {
        let head = format!("<?xml version='1.0' encoding='{encoding}'?><population><supplied id='i1' supplier='");
        Model::from_bytes([head.as_bytes(), text, b"'/></population>"].concat()).unwrap()
    };
    let damaged = with("Shift_JIS", b"\x93\xFA\xFF");
    assert_eq!(damaged.instance(1).unwrap().attribute("supplier").unwrap().as_str(), Some("\u{65E5}\u{FFFD}"));
    assert_eq!(damaged.damage().len(), 1);

    let guessed = with("UTF-8", b"\xC4");
    assert!(guessed.has_guessed_text());
    assert!(guessed.write_normalized_to(&mut Vec::new()).unwrap_err().to_string().contains("--encoding"));
}

#[test]
fn an_attribute_may_have_a_name_that_the_binding_uses() {
    let text = conformance::file("VALUES", "#1=RESERVED_NAMES('a','b','c');\n");
    let model = conformance::values::Model::from_bytes(text).unwrap();
    assert_eq!(records(&conformance::values::Model::from_bytes(as_xml(&model).0).unwrap()), records(&model));
}
