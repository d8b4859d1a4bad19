//! Prints the assembly tree: a line for each root, and one for each occurrence, with its placement in its parent.

use step::ap214::prelude::*;

fn main() -> Result<()> {
    let model = Model::open(step::file_argument())?;
    for root in model.all::<ProductDefinition>() {
        if root.used_in(NextAssemblyUsageOccurrence::RELATED_PRODUCT_DEFINITION).next().is_none() {
            println!("{}", name(root)?);
            print_parts(&[root])?;
        }
    }
    Ok(())
}

fn print_parts(path: &[view::ProductDefinition]) -> Result<()> {
    for usage in path[path.len() - 1].used_in(NextAssemblyUsageOccurrence::RELATING_PRODUCT_DEFINITION) {
        let part = usage.related_product_definition()?;
        if path.contains(&part) {
            return Err(Error::new(ErrorKind::Mismatch, format!("{usage:?} makes {part:?} a part of itself")));
        }
        let place = step::placement(usage)?.map_or("without a placement".to_owned(), |frame| frame.to_string());
        println!("{}{} {place}", "  ".repeat(path.len()), name(part)?);
        print_parts(&[path, &[part]].concat())?;
    }
    Ok(())
}

fn name<'m>(part: view::ProductDefinition<'m>) -> Result<&'m str> {
    let product = part.formation()?.of_product()?;
    Ok(if product.name()?.trim().is_empty() { product.id()? } else { product.name()? })
}
