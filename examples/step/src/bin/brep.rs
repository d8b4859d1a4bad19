//! Prints a line for each solid, with the number of its faces on each kind of surface.

use std::collections::BTreeMap;

use step::ap214::prelude::*;

fn main() -> Result<()> {
    let model = Model::open(step::file_argument())?;
    for solid in model.all::<ManifoldSolidBrep>() {
        let mut shells = vec![solid.outer()?];
        if let Some(hollow) = solid.downcast::<BrepWithVoids>() {
            shells.extend(hollow.voids_ref()?.iter().map(view::ClosedShell::from));
        }
        let mut kinds = BTreeMap::<_, usize>::new();
        for shell in shells {
            for face in shell.cfs_faces_ref()? {
                *kinds.entry(kind(face)?).or_default() += 1;
            }
        }
        println!("#{} {:?}: {} faces, {kinds:?}", solid.number(), solid.name()?, kinds.values().sum::<usize>());
    }
    Ok(())
}

fn kind<'m>(face: view::Face<'m>) -> Result<&'m str> {
    // The faces of a void that is turned inside out wrap those that have the surfaces.
    let face = face.downcast::<OrientedFace>().map_or(Ok(face), |turned| turned.face_element())?;
    let Some(face) = face.downcast::<FaceSurface>() else { return Ok("no surface") };
    Ok(match_entity!(face.face_geometry()?, {
        BSplineSurfaceWithKnots(_) & RationalBSplineSurface(_) => "nurbs",
        BSplineSurface(_) => "b_spline_surface",
        other => other.entity_name(),
    }))
}
