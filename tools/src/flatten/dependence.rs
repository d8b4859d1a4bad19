//! The global rule for the entities that a schema does not USE.
//!
//! An instance of such an entity may exist only if another instance refers to it (11.2). A long form imports nothing,
//! so it has to say that in a rule.

use express_parser::ir::*;

use super::names::Names;

/// The text of the rule, which is empty if every entity is independent.
pub(super) fn rule(unit: &Unit, names: &mut Names) -> String {
    let is_kept = |item| names.has(item) && unit.is_interfaced(item);
    let concrete = unit.entities().filter(|&id| is_kept(Item::Entity(id)) && !unit.is_abstract(id));
    let (independent, dependent): (Vec<_>, Vec<_>) = concrete.partition(|&id| unit.is_independent(id));
    if dependent.is_empty() {
        return String::new();
    }
    let [rule, lacks_user, candidate, user] =
        ["referenced_entities_have_users", "lacks_user", "candidate", "user"].map(|name| names.fresh(name.to_owned()));
    let writer = Writer { unit, names, candidate: &candidate };
    let populations: Vec<_> = dependent.iter().filter_map(|&id| names.of(Item::Entity(id))).collect();
    let mut text = format!("RULE {rule} FOR ({});\n", populations.join(", "));
    text += &format!("FUNCTION {lacks_user} ({candidate} : GENERIC) : LOGICAL;\n");
    if let Some(condition) = writer.has_independent_part(&independent, &dependent) {
        text += &format!("IF {condition} THEN RETURN (FALSE); END_IF;\n");
    }
    text += &format!("RETURN (SIZEOF(QUERY({user} <* USEDIN({candidate}, '') | {user} :<>: {candidate})) = 0);\n");
    text += "END_FUNCTION;\nWHERE\n";
    for (&id, name) in dependent.iter().zip(populations) {
        let is_leaf = writer.is_of_no_subtype(id).map_or(String::new(), |condition| condition + " AND ");
        text += &format!(
            "{name}_is_used : SIZEOF(QUERY({candidate} <* {name} | {is_leaf}{lacks_user}({candidate}))) = 0;\n"
        );
    }
    text + "END_RULE;\n"
}

struct Writer<'a> {
    unit: &'a Unit<'a>,
    names: &'a Names<'a>,
    /// The variable that holds the instance.
    candidate: &'a str,
}

impl Writer<'_> {
    /// A complex instance needs no user if one of its most specific entities is independent.
    fn has_independent_part(&self, independent: &[EntityId], dependent: &[EntityId]) -> Option<String> {
        let program = self.unit.program;
        let exists = |id| self.names.has(Item::Entity(id));
        let can_be_part = |&&id: &&EntityId| dependent.iter().any(|&other| program.can_combine(other, id, &exists));
        let has_dependent_subtype = |&id: &EntityId| dependent.iter().any(|&other| program.is_a(other, id));
        let (above, apart): (Vec<_>, Vec<_>) =
            independent.iter().filter(can_be_part).copied().partition(has_dependent_subtype);
        // The supertype of a listed entity speaks for it.
        let highest = apart.iter().filter(|&&id| !program[id].supertypes.iter().any(|above| apart.contains(above)));
        let mut conditions = Vec::from_iter(self.count(highest.copied()).map(|count| format!("({count} > 0)")));
        for id in above {
            conditions.push(format!("({} > 0) AND {}", self.count([id])?, self.is_of_no_subtype(id)?));
        }
        (!conditions.is_empty()).then(|| conditions.join(" OR "))
    }

    /// `None` if the long form has no subtype of it.
    fn is_of_no_subtype(&self, entity: EntityId) -> Option<String> {
        Some(format!("({} = 0)", self.count(self.unit.program[entity].subtypes.iter().copied())?))
    }

    /// The number of these entities that the instance is of. `None` if the long form has none of them.
    fn count(&self, entities: impl IntoIterator<Item = EntityId>) -> Option<String> {
        let strings: Vec<_> = entities.into_iter().filter_map(|id| self.names.string_for(Item::Entity(id))).collect();
        (!strings.is_empty()).then(|| format!("SIZEOF(['{}'] * TYPEOF({}))", strings.join("', '"), self.candidate))
    }
}
