//! A number for what an instance says, with all that it refers to and all that is attached to it.
//!
//! Two instances are taken for the same if their fingerprints are. Those have 128 bits, so chance plays no part.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use express_runtime::reflect::TypeKind;

use super::damage::{is_damaged, is_lost_member};
use crate::edit::attachments;
use crate::vocabulary::{
    IfcApplication, IfcObjectDefinition, IfcRelationship, IfcRepresentationContext, IfcRoot, position,
};
use crate::{Instance, UntypedModel, Value, read};

pub(super) type Fingerprint = u128;

/// Instances of these entities count for who they are, and not for their values.
const KNOWN_BY_IDENTITY: [&str; 4] = [IfcObjectDefinition, IfcRelationship, IfcRepresentationContext, IfcApplication];

/// An instance, without one of its attributes. That of an attachment is the one that leads to its owners.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node<'m> {
    pub instance: Instance<'m>,
    pub without: Option<&'static str>,
}

impl<'m> From<Instance<'m>> for Node<'m> {
    fn from(instance: Instance<'m>) -> Self {
        Node { instance, without: None }
    }
}

/// The instances that one value refers to, or those that are attached.
struct Group<'m> {
    nodes: Vec<Node<'m>>,
    is_ordered: bool,
}

/// What a fingerprint is made of.
struct Parts<'m> {
    plain: Hashes,
    groups: Vec<Group<'m>>,
}

/// Gives for an object of the other model the number of its counterpart, and for one of the first model its own.
pub(super) type Identity<'a, 'm> = &'a dyn Fn(Instance<'m>) -> Option<u64>;

pub(super) struct Fingerprints<'m> {
    known: HashMap<Node<'m>, Fingerprint>,
    attached: HashMap<Instance<'m>, Vec<Node<'m>>>,
}

impl<'m> Fingerprints<'m> {
    pub fn new(models: [&'m UntypedModel; 2]) -> Self {
        let mut attached = HashMap::<_, Vec<_>>::new();
        for (instance, owners) in models.into_iter().flat_map(attachments::all) {
            for owner in read::targets(instance, owners) {
                attached.entry(owner).or_default().push(Node { instance, without: Some(owners.name) });
            }
        }
        Fingerprints { known: HashMap::new(), attached }
    }

    pub fn attached_to(&self, owner: Instance<'m>) -> &[Node<'m>] {
        self.attached.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// The fingerprint of an instance's values. Its GlobalId and its owner history do not count.
    pub fn of(&mut self, top: Node<'m>, identity: Identity<'_, 'm>) -> Fingerprint {
        let mut pending = vec![(top, None)];
        while let Some((node, parts)) = pending.pop() {
            match parts {
                Some(parts) => {
                    let fingerprint = self.combine(parts, identity);
                    self.known.insert(node, fingerprint);
                }
                None if self.known.contains_key(&node) => {}
                None => {
                    // This stands for the instance in a circle of references that leads back to it.
                    self.known.insert(node, 0);
                    let parts = self.parts(node);
                    let inner = parts.groups.iter().flat_map(|group| &group.nodes).copied();
                    let inner: Vec<_> = inner.filter(|inner| !is_known_by_identity(inner.instance)).collect();
                    pending.push((node, Some(parts)));
                    pending.extend(inner.into_iter().map(|inner| (inner, None)));
                }
            }
        }
        self.known[&top]
    }

    /// The fingerprint of one value of an instance.
    pub fn of_value(&mut self, instance: Instance<'m>, position: usize, identity: Identity<'_, 'm>) -> Fingerprint {
        let mut parts = Parts { plain: Hashes::new(), groups: Vec::new() };
        parts.add(instance, instance.values().nth(position).unwrap_or((None, Value::Unset)));
        for &node in parts.groups.iter().flat_map(|group| &group.nodes) {
            if !is_known_by_identity(node.instance) {
                self.of(node, identity);
            }
        }
        self.combine(parts, identity)
    }

    /// The instances that a node leads to, in an order that is the same for all nodes with its fingerprint.
    pub fn inner(&self, node: Node<'m>, identity: Identity<'_, 'm>) -> Vec<Node<'m>> {
        self.parts(node).groups.into_iter().flat_map(|group| self.in_order(group, identity)).collect()
    }

    fn parts(&self, Node { instance, without }: Node<'m>) -> Parts<'m> {
        let mut parts = Parts { plain: Hashes::new(), groups: Vec::new() };
        parts.plain.add(instance.entity_name());
        let skipped = if instance.is_a(IfcRoot) { position::OWNER_HISTORY + 1 } else { 0 };
        for value in instance.values().skip(skipped).filter(|(name, _)| without.is_none() || *name != without) {
            parts.add(instance, value);
        }
        parts.groups.push(Group { nodes: self.attached_to(instance).to_vec(), is_ordered: false });
        parts
    }

    fn combine(&self, Parts { mut plain, groups }: Parts<'m>, identity: Identity<'_, 'm>) -> Fingerprint {
        for group in groups {
            plain.add(group.nodes.len());
            for node in self.in_order(group, identity) {
                plain.add(self.of_reference(node, identity));
            }
        }
        plain.finish()
    }

    fn in_order(&self, mut group: Group<'m>, identity: Identity<'_, 'm>) -> Vec<Node<'m>> {
        if !group.is_ordered {
            group.nodes.sort_by_cached_key(|&node| self.of_reference(node, identity));
        }
        group.nodes
    }

    fn of_reference(&self, node: Node<'m>, identity: Identity<'_, 'm>) -> Fingerprint {
        let instance = node.instance;
        if !is_known_by_identity(instance) {
            return self.known.get(&node).copied().unwrap_or_default();
        }
        let mut hashes = Hashes::new();
        if instance.is_a(IfcRelationship) {
            // Relationships are paired last, and some refer to each other.
            hashes.add(read::value_at(instance, position::GLOBAL_ID).as_str());
        } else {
            hashes.add(identity(instance).ok_or(instance.number()));
        }
        hashes.finish()
    }
}

pub(super) fn is_known_by_identity(instance: Instance) -> bool {
    read::is_any(instance, &KNOWN_BY_IDENTITY)
}

impl<'m> Parts<'m> {
    fn add(&mut self, instance: Instance<'m>, (name, value): (Option<&'static str>, Value<'m>)) {
        let mut nodes = Vec::new();
        self.add_plain(&value, &mut nodes);
        let is_set = || {
            let attribute = instance.entity_info().zip(name).and_then(|(entity, name)| entity.find_attribute(name));
            matches!(
                attribute.map(|it| it.value_type().base().kind()),
                Some(TypeKind::Aggregate { is_ordered: false, .. })
            )
        };
        if !nodes.is_empty() {
            self.groups.push(Group { is_ordered: nodes.len() == 1 || !is_set(), nodes });
        }
    }

    /// Damage counts as the other model has it, which has lost its own.
    fn add_plain(&mut self, value: &Value<'m>, nodes: &mut Vec<Node<'m>>) {
        match value {
            _ if is_damaged(value) => self.add_plain(&Value::Unset, nodes),
            Value::Instance(target) => {
                self.plain.add('#');
                nodes.push((*target).into());
            }
            Value::List(elements) => {
                self.plain.add('(');
                for element in elements.iter().filter(|element| !is_lost_member(element)) {
                    self.add_plain(element, nodes);
                }
                self.plain.add(')');
            }
            Value::Typed(name, inner) => {
                self.plain.add(name);
                self.add_plain(inner, nodes);
            }
            Value::Text(text) => self.plain.add(('\'', text)),
            Value::Integer(whole) if whole.unsigned_abs() >= 1 << ROUNDED_BITS => self.plain.add(whole),
            _ if let Some(number) = value.as_f64() => self.plain.add(rounded(number)),
            other => self.plain.add(other.to_string()),
        }
    }
}

/// The bits of a number that count. The rest of its 52 differ once it has been through another unit.
const ROUNDED_BITS: u32 = 42;

fn rounded(number: f64) -> u64 {
    let dropped = f64::MANTISSA_DIGITS - 1 - ROUNDED_BITS;
    // Adding zero turns -0 into 0.
    ((number + 0.0).to_bits() + (1 << (dropped - 1))) >> dropped
}

/// Two hashers with different starts, which together give 128 bits.
pub(super) struct Hashes([DefaultHasher; 2]);

impl Hashes {
    pub fn new() -> Self {
        let mut hashers = [DefaultHasher::new(), DefaultHasher::new()];
        hashers[1].write_u8(1);
        Hashes(hashers)
    }

    pub fn add(&mut self, value: impl Hash) {
        for hasher in &mut self.0 {
            value.hash(hasher);
        }
    }

    pub fn finish(self) -> Fingerprint {
        u128::from(self.0[0].finish()) << 64 | u128::from(self.0[1].finish())
    }
}
