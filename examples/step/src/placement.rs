//! Where an occurrence of a part lies in its assembly.

use crate::Frame;
use crate::ap214::prelude::*;

/// The part's origin and axes in those of the assembly. `None` if the file gives the occurrence no place.
pub fn placement(usage: view::NextAssemblyUsageOccurrence) -> Result<Option<Frame>> {
    for shape in usage.used_in(ProductDefinitionShape::DEFINITION) {
        if let Some(link) = shape.referring::<ContextDependentShapeRepresentation>().next() {
            return by_transformation(usage, link).map(Some);
        }
        for link in shape.referring::<ShapeDefinitionRepresentation>() {
            let representation = link.used_representation()?;
            if let Some(mapped) = representation.items_ref()?.iter().find_map(|item| item.downcast::<MappedItem>()) {
                let source = mapped.mapping_source()?;
                let in_part = Frame::of(source.mapping_origin()?, source.mapped_representation()?)?;
                return Ok(Some(in_part.onto(Frame::of(mapped.mapping_target()?, representation)?)));
            }
        }
    }
    Ok(None)
}

fn by_transformation(
    usage: view::NextAssemblyUsageOccurrence,
    link: view::ContextDependentShapeRepresentation,
) -> Result<Frame> {
    let relation = link.representation_relation()?.cast::<RepresentationRelationshipWithTransformation>()?;
    let motion = relation.transformation_operator_ref()?.cast::<ItemDefinedTransformation>()?;
    let (first, second) = (relation.rep_1()?, relation.rep_2()?);
    let (item_1, item_2) = (motion.transform_item_1()?, motion.transform_item_2()?);
    // The part should come first. Some writers give the assembly first, and some of those keep the order of the items.
    let assembly_is_first = represents(first, usage.relating_product_definition()?);
    let (part, assembly) = if assembly_is_first { (second, first) } else { (first, second) };
    let first_is_in = |whole: view::Representation| item_1.used_in(Representation::ITEMS).any(|it| it == whole);
    let (from, to) = if first_is_in(assembly) && !first_is_in(part) { (item_2, item_1) } else { (item_1, item_2) };
    Ok(Frame::of(from, part)?.onto(Frame::of(to, assembly)?))
}

fn represents(representation: view::Representation, product: view::ProductDefinition) -> bool {
    let shapes = product.used_in(ProductDefinitionShape::DEFINITION);
    let mut links = shapes.flat_map(|shape| shape.referring::<ShapeDefinitionRepresentation>());
    links.any(|link| link.used_representation() == Ok(representation))
}
