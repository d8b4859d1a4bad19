// E0502: cannot borrow
use conformance::shapes::prelude::*;

fn edit(model: &mut Model, id: Id<Point>) -> Result<usize> {
    let coordinates = model.get(id).unwrap().coordinates_ref()?;
    model.remove(id)?;
    Ok(coordinates.len())
}

fn main() {}
