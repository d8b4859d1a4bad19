//! Runs one peer on one file, and prints the seconds that the work took.

use std::time::Instant;

use ifc_lite_core::{EntityDecoder, EntityScanner};
use quick_xml::events::Event;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [peer, path] = &arguments[..] else { return Err("usage: peers espr|quick-xml|ifc-lite-core FILE".into()) };
    let start = Instant::now();
    if peer == "espr" {
        let text = std::fs::read_to_string(path)?;
        std::mem::forget(espr::ast::SyntaxTree::parse(&text).map_err(|_| "espr cannot parse the schema")?);
    } else if peer == "quick-xml" {
        let text = std::fs::read_to_string(path)?;
        let (mut reader, mut attributes) = (quick_xml::Reader::from_str(&text), 0);
        loop {
            match reader.read_event()? {
                Event::Start(tag) | Event::Empty(tag) => attributes += tag.attributes().with_checks(false).count(),
                Event::Eof => break,
                _ => {}
            }
        }
        println!("attributes {attributes}");
    } else {
        let text = std::fs::read(path)?;
        let (mut scanner, decoder, mut entities) = (EntityScanner::new(&text), EntityDecoder::new(&text), Vec::new());
        while let Some((_, _, first, end)) = scanner.next_entity() {
            entities.push(decoder.decode_at_uncached(first, end)?);
        }
        println!("instances {}", entities.len());
        // Neither side is timed while it frees its model.
        std::mem::forget(entities);
    }
    println!("work {}", start.elapsed().as_secs_f64());
    Ok(())
}
