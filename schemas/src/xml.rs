//! What the runtime needs to know of ifcXML. `docs/architecture.md` describes the lines.

const ANY_RELEASE: &str = include_str!("../xml/any-release.txt");
const SINCE_IFC4: &str = include_str!("../xml/since-ifc4.txt");

/// For the release with this schema name. One that is newer than these keeps IFC4's layout, in the default namespace.
pub(crate) fn description(schema: &str) -> String {
    let own: &[_] = match schema.split('_').next() {
        Some("IFC2X3") => &[include_str!("../xml/ifc2x3.txt")],
        Some("IFC4") => &[include_str!("../xml/ifc4.txt"), SINCE_IFC4],
        Some("IFC4X3") => &[include_str!("../xml/ifc4x3.txt"), SINCE_IFC4],
        _ => &[SINCE_IFC4],
    };
    let lines = own.iter().chain([&ANY_RELEASE]).flat_map(|text| text.lines());
    lines.filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n")
}
