//! What the normative rules add to a validation.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::Target::AtMost;
use super::measure::{Figures, in_turn, once};
use super::run_time::{BUILD, COPIES, HOUSE, TEN_TIMES};
use super::{Bench, command, row};

pub fn measure(bench: &Bench) -> Result<()> {
    let program = bench.ours(BUILD, "release/examples/time_model")?;
    // Each phase has a process of its own, so that neither finds an index that the other has built.
    let compare = |rounds, sides: [(&Path, &str); 2]| -> Result<[Figures; 2]> {
        in_turn(rounds, sides.map(|(model, phase)| command(&program, &[&model, &"1", &phase])), |it| once(it, false))
    };
    let ((small, size), runs) = (bench.large_model(COPIES)?, bench.options.runs);
    let real = [HOUSE, "duplex.ifc"].map(|name| (bench.options.models.join(name), format!("`{name}`")));
    for (model, name) in real.into_iter().chain([(small.clone(), format!("{size:.1} MB of houses"))]) {
        let [with, without] = compare(runs, [(&model, "normative"), (&model, "validate")])?;
        let work = format!("Validate {name} with the normative rules, one thread");
        let ratio = with.get("normative") / without.get("validate");
        row(&work, with.time("normative"), format!("without: {}", without.time("validate")), ratio, AtMost(3.0));
    }
    let (large, large_size) = bench.large_model(TEN_TIMES)?;
    let faces = [bench.face_with(100_000)?, bench.face_with(10_000)?];
    for (work, [more, fewer], other) in [
        (format!("The same on {large_size:.0} MB"), [&large, &small], format!("{size:.1} MB")),
        ("The same on one face with 100,000 points".to_owned(), [&faces[0], &faces[1]], "10,000".to_owned()),
    ] {
        let [ten, one] = compare(bench.options.builds, [(more, "normative"), (fewer, "normative")])?;
        let ratio = ten.get("normative") / one.get("normative");
        row(&work, ten.time("normative"), format!("{other}: {}", one.time("normative")), ratio, AtMost(12.0));
    }
    Ok(std::fs::remove_file(large)?)
}

impl Bench<'_> {
    /// A model with one flat face, whose corners are on a circle.
    fn face_with(&self, corners: u32) -> Result<PathBuf> {
        let mut text = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
                        FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n#1=IFCFACETEDBREP(#2);#2=IFCCLOSEDSHELL((#3));\
                        #3=IFCFACE((#4));#4=IFCFACEOUTERBOUND(#5,.T.);\n"
            .to_owned();
        let numbers = 10..10 + corners;
        for number in numbers.clone() {
            let (y, x) = (TAU * f64::from(number) / f64::from(corners)).sin_cos();
            writeln!(text, "#{number}=IFCCARTESIANPOINT(({x:.9},{y:.9},0.));")?;
        }
        let points: Vec<_> = numbers.map(|number| format!("#{number}")).collect();
        writeln!(text, "#5=IFCPOLYLOOP(({}));ENDSEC;END-ISO-10303-21;", points.join(","))?;
        let path = self.scratch.join(format!("face-{corners}.ifc"));
        std::fs::write(&path, text)?;
        Ok(path)
    }
}
