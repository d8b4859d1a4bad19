//! Properties, structural edits and XML.

use anyhow::{Result, ensure};

use super::Target::{AtLeast, AtMost};
use super::measure::{in_turn, once};
use super::run_time::{BUILD, COPIES, HOUSE, TEN_TIMES};
use super::{Bench, command, row};

const GET_PSETS: &str = "import sys, ifcopenshell, ifcopenshell.util.element as element
model = ifcopenshell.open(sys.argv[1])
sets = [element.get_psets(it) for it in model.by_type('IfcObjectDefinition')]
print('count', sum(len(it) - 1 for each in sets for it in each.values()))";

pub fn properties(bench: &Bench) -> Result<()> {
    let (program, house) = (bench.ours(BUILD, "release/examples/time_model")?, bench.options.models.join(HOUSE));
    let sides =
        [command(&program, &[&house, &"0", &"properties"]), command(&bench.python()?, &[&"-c", &GET_PSETS, &house])];
    let [ours, peer] = in_turn(bench.options.runs, sides, |side| once(side, false))?;
    let work = format!("All properties of `{HOUSE}`, whole process");
    row(
        &work,
        ours.text("wall"),
        format!("IfcOpenShell's `get_psets`: {}", peer.text("wall")),
        peer.get("wall") / ours.get("wall"),
        AtLeast(1.0),
    );
    Ok(())
}

pub fn edits(bench: &Bench) -> Result<()> {
    let program = bench.ours(BUILD, "release/examples/time_model")?;
    let [(small, small_size), (large, large_size)] = [bench.large_model(COPIES)?, bench.large_model(TEN_TIMES)?];
    let sides = [&small, &large].map(|model| command(&program, &[model, &"0", &"properties", &"extract", &"remove"]));
    let [one, ten] = in_turn(bench.options.builds, sides, |side| once(side, false))?;
    for (work, phase) in [
        ("All properties of", "properties"),
        ("Extract half the storeys of", "extract"),
        ("Remove every wall of", "remove"),
    ] {
        let other = format!("{small_size:.1} MB: {}", one.time(phase));
        row(
            &format!("{work} {large_size:.0} MB"),
            ten.time(phase),
            other,
            ten.get(phase) / one.get(phase),
            AtMost(15.0),
        );
    }
    Ok(())
}

pub fn xml(bench: &Bench) -> Result<()> {
    let program = bench.ours(BUILD, "release/examples/time_model")?;
    // The house is about three times as large in XML.
    let [(small, _), (large, _)] = [bench.large_model(14)?, bench.large_model(136)?];
    let [small_xml, large_xml] = [&small, &large].map(|model| model.with_added_extension("ifcxml"));
    once(&mut command(&program, &[&large, &"1", &"xml"]), false)?;
    let sides = [
        command(&program, &[&small, &"1", &"xml"]),
        command(&program, &[&small_xml, &"1"]),
        bench.peer("quick-xml", &small_xml)?,
    ];
    let [writing, reading, bare] = in_turn(bench.options.runs, sides, |side| once(side, false))?;
    ensure!(writing.get("instances") == reading.get("instances"), "the XML has another number of instances");
    let [size, large_size] = [small_xml.metadata()?.len(), large_xml.metadata()?.len()].map(|bytes| bytes as f64 / 1e6);
    let other = || format!("a bare pass of quick-xml: {}", bare.time("work"));
    row(
        &format!("Read {size:.1} MB of ifcXML"),
        reading.text("open"),
        other(),
        reading.get("open") / bare.get("work"),
        AtMost(3.0),
    );
    row("Write it", writing.text("xml"), other(), writing.get("xml") / bare.get("work"), AtMost(3.0));
    let [ten] = in_turn(bench.options.builds, [command(&program, &[&large_xml, &"1"])], |side| once(side, false))?;
    let work = format!("Read {large_size:.0} MB of ifcXML");
    row(&work, ten.text("open"), format!("{size:.1} MB"), ten.get("open") / reading.get("open"), AtMost(12.0));
    row("Peak memory for that", ten.peak(), reading.peak(), ten.get("peak") / reading.get("peak"), AtMost(11.0));
    Ok([large_xml, large].iter().try_for_each(std::fs::remove_file)?)
}
