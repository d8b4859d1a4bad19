//! What must change in copied code, so that it means in the long form what it meant in its schema.

use std::collections::HashMap;

use express_parser::ir::*;

use super::names::Names;
use super::selection::Selection;

/// A change to the code that starts at some offset of the sources.
pub(super) enum Edit {
    /// This text takes the place of the tokens before the offset `end`.
    Replace { text: String, end: usize },
    /// The same, for a string that names a type which the long form lacks. A test for that type can go.
    AbsentType { text: String, end: usize },
    /// Such a string is one of a list whose types are counted, and so can go.
    Uncounted { end: usize },
    /// A name and its qualifiers read an attribute that no such instance of the long form has, and so give `?`.
    AbsentAttribute,
}

pub(super) fn find(unit: &Unit, selection: &Selection, names: &Names) -> HashMap<usize, Edit> {
    let program = unit.program;
    let mut editor = Editor::new(unit, selection, names);
    for item in program.items() {
        editor.rename(program.head(item).name_span, item);
    }
    for &(span, item) in &program.mentions {
        editor.rename(span, item);
    }
    for string in &program.type_strings {
        editor.type_string(string);
    }
    editor.uncover_hidden_names();
    for item in program.items().filter(|&item| names.has(program.outermost(item))) {
        program.walk(item, &mut |expr| editor.expression(expr));
    }
    editor.edits
}

struct Editor<'a> {
    unit: &'a Unit<'a>,
    selection: &'a Selection,
    names: &'a Names<'a>,
    /// The attributes of the long form, by their names in lower case.
    attributes: HashMap<String, Vec<AttributeId>>,
    /// How many enumerations of the long form list each item, by its name in lower case.
    listings: HashMap<String, usize>,
    /// The new names of the variables that would hide an entity.
    variables: HashMap<VariableId, String>,
    edits: HashMap<usize, Edit>,
}

impl<'a> Editor<'a> {
    fn new(unit: &'a Unit<'a>, selection: &'a Selection, names: &'a Names<'a>) -> Self {
        let program = unit.program;
        let mut attributes = HashMap::<_, Vec<_>>::new();
        for id in AttributeId::all(program) {
            if names.has(program.outermost(Item::Entity(program[id].entity))) {
                attributes.entry(program[id].name.to_ascii_lowercase()).or_default().push(id);
            }
        }
        let mut listings = HashMap::new();
        for id in unit.types().filter(|&id| names.has(Item::Type(id)) && program[id].based_on.is_none()) {
            for (item, _) in unit.enumeration_items(id) {
                *listings.entry(item.to_ascii_lowercase()).or_default() += 1;
            }
        }
        Editor { unit, selection, names, attributes, listings, variables: HashMap::new(), edits: HashMap::new() }
    }

    fn replace(&mut self, span: Span, text: String) {
        let edit = Edit::Replace { text, end: span.end as usize };
        if !matches!(self.edits.get(&(span.start as usize)), Some(Edit::AbsentAttribute)) {
            self.edits.insert(span.start as usize, edit);
        }
    }

    fn rename(&mut self, span: Span, item: Item) {
        if let Some(name) = self.names.of(item) {
            self.replace(span, name.to_owned());
        }
    }

    /// Renames the variables and nested declarations that have the new name of an entity or type which their code
    /// names.
    fn uncover_hidden_names(&mut self) {
        let program = self.unit.program;
        let is_inside = |inner: Span, outer: Span| (outer.start..outer.end).contains(&inner.start);
        let algorithms = self.unit.algorithms().map(|id| &program[id].head).filter(|head| head.parent.is_none());
        for head in algorithms {
            let first = program.mentions.partition_point(|(span, _)| span.start < head.span.start);
            for &(span, item) in program.mentions[first..].iter().take_while(|(span, _)| is_inside(*span, head.span)) {
                let Some(name) = self.names.of(item).filter(|name| !name.eq_ignore_ascii_case(program.text(span)))
                else {
                    continue;
                };
                let hides = |own: &str, span| own.eq_ignore_ascii_case(name) && is_inside(span, head.span);
                let other_name = format!("{name}_in_{}", head.name);
                for id in VariableId::all(program).filter(|&id| hides(&program[id].name, program[id].span)) {
                    if program[id].kind != VariableKind::Population {
                        self.replace(program[id].span, other_name.clone());
                        self.variables.insert(id, other_name.clone());
                    }
                }
                for nested in program.items().filter(|&it| hides(&program.head(it).name, program.head(it).span)) {
                    let uses = program.mentions.iter().filter(|(_, used)| *used == nested).map(|(span, _)| *span);
                    for span in uses.chain([program.head(nested).name_span]) {
                        self.replace(span, other_name.clone());
                    }
                }
            }
        }
    }

    /// A string that names a type or a role moves to the new schema. One that named nothing still names nothing.
    fn type_string(&mut self, string: &TypeString) {
        let program = self.unit.program;
        let Some((prefix, rest)) = string.written.split_once('.') else { return };
        let role = &rest[rest.find('.').unwrap_or(rest.len())..];
        let after = &program.sources.text_from(string.span)[(string.span.end - string.span.start) as usize..];
        let is_pattern = rest.contains(['@', '^', '?', '&', '#', '$', '*', '!']);
        let is_incomplete = rest.is_empty() || is_pattern || after.trim_start().starts_with('+');
        let is_source = |&id: &SchemaId| program[id].name.eq_ignore_ascii_case(prefix);
        let value = match string.item {
            Some(item) if let Some(name) = self.names.string_for(item) => name + role,
            _ if is_incomplete && self.unit.schemas.iter().any(is_source) => {
                format!("{}.{rest}", self.unit.schema_name().to_ascii_uppercase())
            }
            Some(item) => {
                // Another type may have taken the name, but not under the prefix of this one's own schema.
                let head = program.head(item);
                let value = format!("{}.{}", program[head.schema].name, head.name).to_ascii_uppercase() + role;
                let edit = Edit::AbsentType { text: quoted(&value), end: string.span.end as usize };
                self.edits.insert(string.span.start as usize, edit);
                return;
            }
            None => string.written.to_string(),
        };
        // A sum may hold a constant, whose own prefix moves too.
        let is_plain = program.text(string.span).starts_with('\'');
        if *value != *string.written || !is_plain {
            self.replace(string.span, quoted(&value));
        }
    }

    fn expression(&mut self, expr: &Expr) {
        let program = self.unit.program;
        match &expr.kind {
            ExprKind::Variable(id) if program[*id].kind == VariableKind::Population => {
                let is_own_name = program.text(expr.span).eq_ignore_ascii_case(&program[*id].name);
                if let Some(entity) = program.named_in(program[*id].ty).filter(|_| is_own_name) {
                    self.rename(expr.span, entity);
                }
            }
            ExprKind::Variable(id)
                if let Some(name) = self.variables.get(id)
                    && program.text(expr.span).eq_ignore_ascii_case(&program[*id].name) =>
            {
                self.replace(expr.span, name.clone());
            }
            ExprKind::CountTypes(value, _) => {
                let in_list = (expr.span.start..value.span.start).chain(value.span.end..expr.span.end);
                for start in in_list.map(|start| start as usize) {
                    if let Some(&Edit::AbsentType { end, .. }) = self.edits.get(&start) {
                        self.edits.insert(start, Edit::Uncounted { end });
                    }
                }
            }
            ExprKind::Item(enumeration, name) if self.has_become_ambiguous(name, expr.span) => {
                if let Some(owner) = self.names.of(Item::Type(*enumeration)) {
                    self.replace(expr.span, format!("{owner}.{}", program.text(expr.span)));
                }
            }
            ExprKind::Attribute(base, access) if !self.can_be_read(expr, base, access) => self.give_up(expr, base),
            ExprKind::Group(base, _) if self.entities_in(base.ty).is_some_and(|all| all.is_empty()) => {
                self.give_up(expr, base);
            }
            _ => {}
        }
    }

    /// Where `expr` is the name of an ALIAS, `base` stands in the head of that.
    fn give_up(&mut self, expr: &Expr, base: &Expr) {
        for span in [expr.span, base.span] {
            self.edits.insert(span.start as usize, Edit::AbsentAttribute);
        }
    }

    /// Whether an item stands without its type, and the long form may give its name a second meaning.
    fn has_become_ambiguous(&self, name: &str, span: Span) -> bool {
        let is_shared = self.listings.get(&name.to_ascii_lowercase()).is_some_and(|&count| count > 1);
        let is_bare = self.unit.program.text(span).eq_ignore_ascii_case(name);
        self.unit.schemas.len() > 1 && is_bare && (is_shared || self.names.is_taken(name))
    }

    /// Whether some instance of the long form that `base` can be has the attribute.
    fn can_be_read(&self, whole: &Expr, base: &Expr, access: &Access) -> bool {
        let program = self.unit.program;
        let name = match access {
            Access::Attribute(id) => &*program[*id].name,
            Access::Named(name) => name,
        };
        let namesakes = self.attributes.get(&name.to_ascii_lowercase()).into_iter().flatten();
        let mut owners = namesakes
            .filter(|&id| !matches!(access, Access::Attribute(root) if root != id))
            .map(|&id| program[id].entity);
        let Some(entities) = self.entities_in(base.ty) else { return owners.next().is_some() };
        // A group qualifier, which the checked code may lack, vouches for the attribute.
        let qualifiers = Span { start: base.span.end.min(whole.span.end), end: whole.span.end };
        let has_group = program.text(qualifiers).contains('\\');
        let exists = |id| self.names.has(program.outermost(Item::Entity(id)));
        owners.any(|owner| entities.iter().any(|&entity| has_group || program.can_combine(entity, owner, &exists)))
    }

    /// The entities that a value of `ty` can be in the long form, or `None` if it can be any.
    fn entities_in(&self, ty: Type) -> Option<Vec<EntityId>> {
        let program = self.unit.program;
        let members = |select| {
            if self.selection.open_selects.contains(&select) {
                vec![Type::Generic]
            } else if self.names.has(Item::Type(select)) {
                self.selection.members(self.unit, select)
            } else {
                program.choices_of(program.family(select))
            }
        };
        let mut entities = Vec::new();
        for leaf in program.leaves(ty, &members) {
            match program.base(leaf) {
                Type::Entity(id) => entities.push(id),
                Type::Generic | Type::GenericEntity => return None,
                _ => {}
            }
        }
        Some(entities)
    }
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}
