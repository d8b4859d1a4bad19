//! The sets and their members as data, for code that goes by names.

use express_runtime::Schema;
use express_runtime::reflect::EntityInfo;
use express_support::suggestion::missing;

use crate::properties::{self, PropertyKind};
use crate::relation::TYPES;
use crate::vocabulary::{IfcElementType, IfcMaterial, IfcObject, IfcObjectDefinition, IfcSpaceType};
use crate::{AnyModel, Error, Instance, read};
use express_runtime::ErrorKind;

/// The templates of some sets. Each module of generated sets has one, as `CATALOGUE`.
///
/// ```
/// # use conformance::company_sets::CATALOGUE;
/// for set in CATALOGUE.for_entity("IfcSpace")? {
///     for member in set.members() {
///         println!("{}.{}: {:?} {:?}", set.name(), member.name(), member.kind(), member.value_type());
///     }
/// }
/// assert!(CATALOGUE.find("Acme_Room").is_some_and(|set| set.member("IsLockable").is_some()));
/// # Ok::<(), ifc_schema::Error>(())
/// ```
#[derive(Debug)]
pub struct Catalogue {
    schema: &'static Schema,
    /// These are sorted by name.
    sets: &'static [&'static SetTemplate],
}

impl Catalogue {
    #[doc(hidden)]
    pub const fn new(schema: &'static Schema, sets: &'static [&'static SetTemplate]) -> Self {
        Catalogue { schema, sets }
    }

    /// The standard sets of an official release, such as that of `model.schema()`. It is `None` without the feature
    /// `sets`, for the embedded schema, and for a release whose sets are not pinned.
    pub fn standard(schema: &Schema) -> Option<&'static Catalogue> {
        AnyModel::CATALOGUES.iter().copied().find(|it| std::ptr::eq(it.schema, schema) && !it.sets.is_empty())
    }

    /// All its sets, by name.
    pub fn sets(&self) -> impl ExactSizeIterator<Item = &'static SetTemplate> + Clone + use<> {
        self.sets.iter().copied()
    }

    /// The set with exactly this name.
    pub fn find(&self, name: &str) -> Option<&'static SetTemplate> {
        self.sets.binary_search_by_key(&name, |set| set.name).ok().map(|position| self.sets[position])
    }

    /// The sets that apply to an entity, also those that do so only for some of its predefined types.
    ///
    /// # Errors
    /// The schema has no such entity. The message suggests the nearest name.
    pub fn for_entity(&self, entity: &str) -> Result<impl Iterator<Item = &'static SetTemplate> + use<>, Error> {
        let unknown = || Error::new(ErrorKind::NotFound, missing("entity", entity, self.schema.entity_names()));
        let entity = self.schema.find_entity(entity).ok_or_else(unknown)?;
        Ok(self.sets().filter(move |set| set.applies_to_entity(entity)))
    }

    /// The sets that an object, type, material or profile may have itself.
    pub fn for_instance<'m, T>(&self, thing: T) -> impl Iterator<Item = &'static SetTemplate> + use<'m, T>
    where
        T: Into<Instance<'m>>,
    {
        let thing = thing.into();
        self.sets().filter(move |set| set.applies_to(thing))
    }
}

/// What a set of properties or of quantities may hold, and what may have it.
#[derive(Debug)]
pub struct SetTemplate {
    name: &'static str,
    usage: Usage,
    applicability: &'static [Applicability],
    members: &'static [MemberTemplate],
}

/// The things that may have a set themselves. An occurrence also has those of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Usage {
    /// Both types and occurrences may have it, as may materials and profiles.
    Any,
    /// A type may not have it.
    Occurrences,
    /// Only a type may have it.
    Types,
}

/// An entity that a set applies to, with its subtypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Applicability {
    entity: &'static str,
    predefined_type: Option<&'static str>,
}

impl Applicability {
    #[doc(hidden)]
    pub const fn new(entity: &'static str, predefined_type: Option<&'static str>) -> Self {
        Applicability { entity, predefined_type }
    }

    /// The name of the entity.
    pub fn entity(self) -> &'static str {
        self.entity
    }

    /// The set is only for instances with this predefined type, object type, element type or category.
    pub fn predefined_type(self) -> Option<&'static str> {
        self.predefined_type
    }

    fn admits(self, thing: Instance) -> bool {
        let is_stated = |wanted| [thing].into_iter().chain(TYPES.up(thing)).any(|it| is_of_kind(it, wanted));
        read::is_named(thing, self.entity) && self.predefined_type.is_none_or(is_stated)
    }
}

/// Whether one of the attributes that tell what kind of thing it is has this value, in any letter case.
fn is_of_kind(thing: Instance, wanted: &str) -> bool {
    let texts = [IfcObject::ObjectType, IfcElementType::ElementType, IfcMaterial::Category];
    let texts = texts.into_iter().filter_map(|attribute| read::text(thing, attribute));
    read::item(thing, IfcSpaceType::PredefinedType).into_iter().chain(texts).any(|it| it.eq_ignore_ascii_case(wanted))
}

impl SetTemplate {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        usage: Usage,
        applicability: &'static [Applicability],
        members: &'static [MemberTemplate],
    ) -> Self {
        SetTemplate { name, usage, applicability, members }
    }

    /// Its name, such as `Pset_WallCommon`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its properties or quantities, in the order of the template.
    pub fn members(&self) -> &'static [MemberTemplate] {
        self.members
    }

    /// The member with exactly this name.
    pub fn member(&self, name: &str) -> Option<&'static MemberTemplate> {
        self.members.iter().find(|member| member.name == name)
    }

    /// Whether it is an `IfcElementQuantity`.
    pub fn holds_quantities(&self) -> bool {
        self.members.iter().any(MemberTemplate::holds_quantities)
    }

    /// Whether it is for types, for occurrences, or for both.
    pub fn usage(&self) -> Usage {
        self.usage
    }

    /// The entities that it applies to, with the types that a template leaves implied. Without any, it is for every
    /// object.
    pub fn applicability(&self) -> &'static [Applicability] {
        self.applicability
    }

    /// Whether a thing may have it, by its entity, its predefined type or that of its type, and the
    /// [`usage`](Self::usage).
    pub fn applies_to<'m>(&self, thing: impl Into<Instance<'m>>) -> bool {
        let thing = thing.into();
        let is_listed = match self.applicability {
            [] => thing.is_a(IfcObjectDefinition),
            listed => listed.iter().any(|it| it.admits(thing)),
        };
        is_listed && self.suits(properties::is_type(thing))
    }

    fn applies_to_entity(&self, entity: EntityInfo) -> bool {
        match self.applicability {
            [] => entity.is_a(IfcObjectDefinition),
            listed => listed.iter().any(|it| entity.is_a(it.entity)),
        }
    }

    pub(crate) fn suits(&self, is_type: bool) -> bool {
        self.usage != if is_type { Usage::Occurrences } else { Usage::Types }
    }

    /// The member at a position, after the complex ones that it is a part of. Each complex one is counted before its
    /// parts.
    pub(super) fn path_to(&self, mut position: usize) -> Vec<&'static MemberTemplate> {
        let (mut path, mut members) = (Vec::new(), self.members.iter());
        while let Some(member) = members.next() {
            if position >= member.size() {
                position -= member.size();
                continue;
            }
            path.push(member);
            let Some(among_parts) = position.checked_sub(1) else { break };
            (position, members) = (among_parts, member.parts.iter());
        }
        path
    }
}

/// What one property or quantity of a set is.
#[derive(Debug)]
pub struct MemberTemplate {
    name: &'static str,
    kind: PropertyKind,
    /// A name is empty if there is none. For a complex member, the first says what it is used for.
    types: [&'static str; 2],
    items: &'static [&'static str],
    parts: &'static [MemberTemplate],
}

#[doc(hidden)]
impl MemberTemplate {
    pub const fn new(name: &'static str, kind: PropertyKind, value_type: &'static str) -> Self {
        MemberTemplate { name, kind, types: [value_type, ""], items: &[], parts: &[] }
    }

    pub const fn enumerated(name: &'static str, value_type: &'static str, items: &'static [&'static str]) -> Self {
        MemberTemplate { items, ..Self::new(name, PropertyKind::Enumerated, value_type) }
    }

    pub const fn table(name: &'static str, defining: &'static str, defined: &'static str) -> Self {
        MemberTemplate { types: [defining, defined], ..Self::new(name, PropertyKind::Table, "") }
    }

    pub const fn complex(name: &'static str, usage_name: &'static str, parts: &'static [MemberTemplate]) -> Self {
        MemberTemplate { parts, ..Self::new(name, PropertyKind::Complex, usage_name) }
    }
}

impl MemberTemplate {
    /// Its name, such as `IsExternal`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its form.
    pub fn kind(&self) -> PropertyKind {
        self.kind
    }

    /// The type of its values, such as `IfcBoolean`. For a table it is that of the defining values, for a quantity its
    /// measure, and for a reference an entity. It is `None` if the template names none that the schema has.
    pub fn value_type(&self) -> Option<&'static str> {
        Some(self.types[0]).filter(|name| !name.is_empty() && self.kind != PropertyKind::Complex)
    }

    /// The type of the defined values of a table.
    pub fn defined_type(&self) -> Option<&'static str> {
        Some(self.types[1]).filter(|name| !name.is_empty())
    }

    /// The items that an enumerated value picks from.
    pub fn items(&self) -> &'static [&'static str] {
        self.items
    }

    /// What a complex member consists of.
    pub fn parts(&self) -> &'static [MemberTemplate] {
        self.parts
    }

    pub(super) fn usage_name(&self) -> &'static str {
        self.types[0]
    }

    pub(super) fn holds_quantities(&self) -> bool {
        self.kind == PropertyKind::Quantity || self.parts.iter().any(Self::holds_quantities)
    }

    /// It counts itself and all its parts.
    fn size(&self) -> usize {
        1 + self.parts.iter().map(Self::size).sum::<usize>()
    }
}
