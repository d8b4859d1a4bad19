//! Models for a program's data model.

use std::ops::Range;

use fastrand::Rng;

use crate::types::{ARRAY_SIZE, Entity, Kind, Type};
use crate::world::{Manner, World};

/// The sizes of aggregates on both sides of those at which the runtime changes its method.
const TELLING_SIZES: [usize; 7] = [8, 9, 11, 12, 13, 14, 49];
/// A thread takes this many records at a time, so instances that lie further apart can be on different threads.
const BATCH: usize = 2048;
/// What a damaged model has in the place of some values.
const WRONG_VALUES: [&str; 10] = ["$", "*", "#99999", "#1", "7", "1.5", "'long'", ".PINK.", "(#1,#1)", "AMOUNT(9)"];

/// A Part 21 file, which can be cut down record by record.
#[derive(Clone)]
pub struct Model {
    /// It says what is special about the model, and is fit for a file name.
    pub name: String,
    /// Each is one line.
    pub records: Vec<String>,
}

impl Model {
    /// The text of the file.
    pub fn text(&self) -> String {
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
             FILE_SCHEMA(('TOP'));\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
            self.records.join("\n")
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Character {
    /// References lead only to later nodes.
    Ordered,
    Circular,
    Damaged,
    /// It is ordered, and padded so that several threads share it.
    Padded,
}

pub(crate) fn models(world: &World, rng: &mut Rng) -> Vec<Model> {
    use Character::*;
    let plans =
        [(4, Circular), (11, Ordered), (12, Circular), (13, Ordered), (15, Damaged), (16, Padded), (50, Ordered)];
    let model = |(nodes, character): (usize, Character)| {
        let name = format!("{character:?}-{nodes}").to_ascii_lowercase();
        Model { name, records: Populator { world, rng, nodes, character }.records() }
    };
    plans.into_iter().map(model).collect()
}

struct Populator<'a> {
    world: &'a World,
    rng: &'a mut Rng,
    /// How many nodes there are, and as many links.
    nodes: usize,
    character: Character,
}

impl Populator<'_> {
    fn records(&mut self) -> Vec<String> {
        let mut records = Vec::new();
        for entity in [Entity::Node, Entity::Link, Entity::Point, Entity::Trial] {
            for number in self.numbers(entity) {
                let entity = if entity == Entity::Node && self.rng.u8(..4) == 0 { Entity::Leaf } else { entity };
                records.push(self.record(entity, number));
                if entity == Entity::Trial && self.character == Character::Padded {
                    records.extend((0..BATCH).map(|offset| format!("#{}=FILLER();", number * BATCH + offset)));
                }
            }
        }
        records
    }

    /// The instance numbers of an entity.
    fn numbers(&self, entity: Entity) -> Range<usize> {
        match entity {
            Entity::Node | Entity::Leaf => 1..1 + self.nodes,
            Entity::Link => 101..101 + self.nodes,
            Entity::Point => 201..204,
            Entity::Trial => 301..304,
        }
    }

    fn record(&mut self, entity: Entity, number: usize) -> String {
        let mut values = Vec::new();
        if matches!(entity, Entity::Node | Entity::Leaf | Entity::Link) {
            values.push(number.to_string());
        }
        for attribute in self.world.members(entity).filter(|attribute| attribute.is_explicit()) {
            let is_derived = entity == Entity::Leaf && attribute.name == "weight";
            let is_left_out = attribute.manner == Manner::Optional && self.rng.u8(..5) == 0;
            let value = if is_derived { Some("*".to_owned()) } else { self.value(&attribute.ty, number) };
            values.push(value.filter(|_| !is_left_out).unwrap_or_else(|| "$".to_owned()));
        }
        format!("#{number}={}({});", entity.name().to_ascii_uppercase(), values.join(","))
    }

    /// A value for the instance `owner`. `None` if there is no instance that it may refer to.
    fn value(&mut self, ty: &Type, owner: usize) -> Option<String> {
        if self.character == Character::Damaged && self.rng.u8(..25) == 0 {
            return self.one_of(&WRONG_VALUES);
        }
        match ty {
            Type::Integer => Some(self.rng.i8(-1..5).to_string()),
            Type::Real => self.one_of(&["0.", "1.", "-2.5", "0.125", "3."]),
            Type::Logical => self.one_of(&[".T.", ".F.", ".U."]),
            Type::Text => self.one_of(&["''", "'a'", "'ab'", "'b'"]),
            Type::Colour => self.one_of(&[".RED.", ".GREEN.", ".BLUE."]),
            Type::Choice => match self.rng.u8(..4) {
                0 => self.reference(Entity::Node, owner),
                1 => self.reference(Entity::Link, owner),
                _ => self.one_of(&[
                    "AMOUNT(1)",
                    "AMOUNT(2)",
                    "SPAN(1.)",
                    "LABEL('a')",
                    "COLOUR(.RED.)",
                    "COLOUR(.BLUE.)",
                ]),
            },
            Type::Entity(entity) => self.reference(*entity, owner),
            Type::Aggregate(kind, element) => Some(format!("({})", self.elements(*kind, element, owner).join(","))),
        }
    }

    fn one_of(&mut self, values: &[&str]) -> Option<String> {
        self.rng.choice(values).map(|&value| value.to_owned())
    }

    fn reference(&mut self, entity: Entity, owner: usize) -> Option<String> {
        let mut numbers = self.numbers(entity);
        if numbers.contains(&owner) && self.character != Character::Circular {
            numbers.start = owner + 1;
            // Near neighbours make chains that are long enough for results to be remembered.
            if self.rng.bool() {
                numbers.end = numbers.end.min(owner + 3);
            }
        }
        self.rng.choice(numbers).map(|number| format!("#{number}"))
    }

    fn elements(&mut self, kind: Kind, element: &Type, owner: usize) -> Vec<String> {
        if let Kind::Array(_) = kind {
            let place = |_| self.value(element, owner).filter(|_| self.rng.u8(..3) == 0).unwrap_or("$".to_owned());
            return (0..ARRAY_SIZE).map(place).collect();
        }
        let odds_of_large = if self.numbers(Entity::Trial).contains(&owner) { 0.7 } else { 0.06 };
        let is_large = self.rng.f64() < odds_of_large && element.as_aggregate().is_none();
        let size = if is_large { TELLING_SIZES[self.rng.usize(..TELLING_SIZES.len())] } else { self.rng.usize(..3) };
        let mut elements = Vec::new();
        for _ in 0..4 * size {
            let Some(value) = self.value(element, owner) else { break };
            // Two aggregates can be the same although they are written differently.
            let may_repeat = elements.contains(&value) || (element.as_aggregate().is_some() && !elements.is_empty());
            if elements.len() < size && !(kind == Kind::Set && may_repeat) {
                elements.push(value);
            }
        }
        elements
    }
}
