//! A large model as tessellated exports are: few instances, with long lists of coordinates.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

/// Each mesh is a rough grid of another size.
pub fn write(path: &Path, meshes: u64) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    out.write_all(b"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n")?;
    out.write_all(b"FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n")?;
    let mut state = 1_u64;
    let mut jitter = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 40) as f64 / 1e7
    };
    for mesh in 0..meshes {
        let side = 5 + mesh * 37 % 90;
        let point =
            |at| format!("({:.6},{:.6},{:.9})", (at / side) as f64 + jitter(), (at % side) as f64 - jitter(), jitter());
        let points: Vec<_> = (0..side * side).map(point).collect();
        let corners = (1..side * (side - 1)).filter(|at| at % side != 0);
        let faces: Vec<_> =
            corners.map(|at| format!("({at},{0},{2}),({0},{1},{2})", at + 1, at + side + 1, at + side)).collect();
        writeln!(out, "#{}=IFCCARTESIANPOINTLIST3D(({}));", 2 * mesh + 1, points.join(","))?;
        writeln!(out, "#{}=IFCTRIANGULATEDFACESET(#{},$,.F.,({}),$);", 2 * mesh + 2, 2 * mesh + 1, faces.join(","))?;
    }
    out.write_all(b"ENDSEC;\nEND-ISO-10303-21;\n")?;
    Ok(out.into_inner()?.sync_all()?)
}
