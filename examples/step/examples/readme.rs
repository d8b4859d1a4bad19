//! The README's program: counts the faces of each solid, and checks the file.

mod ap214 {
    express_runtime::include_schema!("ap214");
}
use ap214::prelude::*;

fn main() -> Result<()> {
    let model = Model::open("bracket.stp")?;
    for solid in model.all::<ManifoldSolidBrep>() {
        println!("{:?} has {} faces", solid.name()?, solid.outer()?.cfs_faces()?.len());
    }
    println!("{}", model.validate());
    Ok(())
}
