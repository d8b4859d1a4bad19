//! Questions about a program that more than one stage asks.

use rustc_hash::FxHashSet;

use super::*;

impl Attribute {
    pub fn is_explicit(&self) -> bool {
        matches!(self.kind, AttributeKind::Explicit { .. })
    }

    pub fn is_optional(&self) -> bool {
        matches!(self.kind, AttributeKind::Explicit { optional: true })
    }

    pub fn is_derived(&self) -> bool {
        matches!(self.kind, AttributeKind::Derived(_))
    }

    pub fn is_inverse(&self) -> bool {
        matches!(self.kind, AttributeKind::Inverse { .. })
    }
}

impl AggregateKind {
    pub fn keyword(self) -> &'static str {
        ["ARRAY", "LIST", "SET", "BAG", "AGGREGATE"][self as usize]
    }
}

impl Program {
    pub fn head(&self, item: Item) -> &Head {
        match item {
            Item::Entity(id) => &self[id].head,
            Item::Type(id) => &self[id].head,
            Item::Algorithm(id) => &self[id].head,
            Item::Constant(id) => &self[id].head,
        }
    }

    /// Every declaration, nested ones included.
    pub fn items(&self) -> impl Iterator<Item = Item> + use<> {
        let types = EntityId::all(self).map(Item::Entity).chain(TypeId::all(self).map(Item::Type));
        types.chain(AlgorithmId::all(self).map(Item::Algorithm)).chain(ConstantId::all(self).map(Item::Constant))
    }

    /// The declaration in a schema that `item` is, or is nested in.
    pub fn outermost(&self, item: Item) -> Item {
        self.head(item).parent.map_or(item, |parent| self.outermost(Item::Algorithm(parent)))
    }

    pub fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    /// Whether `entity` is `supertype` or one of its subtypes.
    pub fn is_a(&self, entity: EntityId, supertype: EntityId) -> bool {
        self[entity].lineage.contains(&supertype)
    }

    /// `entity` and all its subtypes.
    pub fn descendants(&self, entity: EntityId) -> Vec<EntityId> {
        let (mut found, mut seen) = (vec![entity], FxHashSet::default());
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            // Only an entity with several supertypes can be reached twice.
            let is_new = |&&subtype: &&EntityId| self[subtype].supertypes.len() == 1 || seen.insert(subtype);
            found.extend(self[current].subtypes.iter().filter(is_new));
            next += 1;
        }
        found
    }

    /// Every attribute that `entity` has, in Part 21 order, each as its most specific declaration.
    pub fn members(&self, entity: EntityId) -> Vec<AttributeId> {
        let mut members: Vec<AttributeId> = Vec::new();
        for &id in self[entity].lineage.iter().flat_map(|&ancestor| &self[ancestor].attributes) {
            let root = self[id].root;
            match (root != id).then(|| members.iter_mut().find(|member| self[**member].root == root)).flatten() {
                // Where two branches redeclare, a derivation wins: the file holds `*`.
                Some(member) if self[id].is_derived() || !self[*member].is_derived() => *member = id,
                Some(_) => {}
                None => members.push(id),
            }
        }
        members
    }

    /// The members that have a place in a Part 21 record.
    pub fn slots(&self, entity: EntityId) -> Vec<AttributeId> {
        let mut members = self.members(entity);
        members.retain(|&member| self[self[member].root].is_explicit());
        members
    }

    /// The explicit attributes that the constructor of `entity` takes.
    pub fn own_slots(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        self[entity].attributes.iter().copied().filter(|&id| self[id].root == id && self[id].is_explicit())
    }

    pub fn var_parameters(&self, procedure: AlgorithmId) -> impl Iterator<Item = VariableId> {
        self[procedure].parameters.iter().copied().filter(|&id| self[id].kind == VariableKind::VarParameter)
    }

    /// The member of `entity` with this name, in any letter case.
    pub fn member_named(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let mut declared = self[entity].lineage.iter().rev().flat_map(|&ancestor| &self[ancestor].attributes);
        declared.find(|&&id| self[id].name.eq_ignore_ascii_case(name)).copied()
    }

    /// Follows defined types down to a simple type, aggregate, entity, enumeration or select.
    pub fn base(&self, mut ty: Type) -> Type {
        while let Type::Defined(id) = ty
            && let Underlying::Concrete(underlying) = self[id].underlying
        {
            ty = underlying;
        }
        ty
    }

    /// Whether `ty` is the defined type `wanted`, or is defined as it.
    pub fn chain_contains(&self, ty: Type, wanted: TypeId) -> bool {
        let Type::Defined(id) = ty else { return false };
        id == wanted || matches!(self[id].underlying, Underlying::Concrete(next) if self.chain_contains(next, wanted))
    }

    pub fn aggregate(&self, ty: Type) -> Option<Aggregate> {
        if let Type::Aggregate(id) = self.base(ty) { Some(self[id]) } else { None }
    }

    pub fn enumeration(&self, ty: Type) -> Option<TypeId> {
        match self.base(ty) {
            Type::Defined(id) if matches!(self[id].underlying, Underlying::Enumeration(_)) => Some(id),
            _ => None,
        }
    }

    pub fn select(&self, ty: Type) -> Option<TypeId> {
        match self.base(ty) {
            Type::Defined(id) if matches!(self[id].underlying, Underlying::Select(_)) => Some(id),
            _ => None,
        }
    }

    /// The types whose members `ty` has: its bases, itself and its extensions, but not its siblings (8.4).
    pub fn family(&self, ty: TypeId) -> Vec<TypeId> {
        let mut family: Vec<_> = std::iter::successors(Some(ty), |&id| self[id].based_on).collect();
        family.reverse();
        let mut next = family.len() - 1;
        while let Some(&current) = family.get(next) {
            family.extend(&self[current].extensions);
            next += 1;
        }
        family
    }

    /// The items that these enumerations list, each once.
    pub fn items_of(&self, family: impl IntoIterator<Item = TypeId>) -> Vec<&(String, Span)> {
        let mut items: Vec<&(String, Span)> = Vec::new();
        for id in family {
            if let Underlying::Enumeration(own) = &self[id].underlying {
                let earlier = items.len();
                items.reserve(own.len());
                for item in own {
                    if !items[..earlier].iter().any(|other| other.0.eq_ignore_ascii_case(&item.0)) {
                        items.push(item);
                    }
                }
            }
        }
        items
    }

    /// The members that these selects list, each once.
    pub fn choices_of(&self, family: impl IntoIterator<Item = TypeId>) -> Vec<Type> {
        let own =
            |id| if let Underlying::Select(members) = &self[id as TypeId].underlying { &members[..] } else { &[] };
        let mut seen = FxHashSet::default();
        family.into_iter().flat_map(own).copied().filter(|&member| seen.insert(member)).collect()
    }

    /// What a value of `ty` can be: itself, or for a select its members with nested selects opened.
    pub fn leaves(&self, ty: Type, choices: &dyn Fn(TypeId) -> Vec<Type>) -> Vec<Type> {
        if self.select(ty).is_none() {
            return vec![ty];
        }
        let (mut leaves, mut pending, mut seen) = (Vec::new(), vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.select(ty) {
                _ if !seen.insert(ty) => {}
                Some(select) => pending.extend(choices(select).into_iter().rev()),
                None => leaves.push(ty),
            }
        }
        leaves
    }

    /// The bounds, widths and precisions in `ty`, not looking into defined types.
    pub fn bounds_in(&self, mut ty: Type) -> Vec<BoundId> {
        let mut bounds = Vec::new();
        while let Type::Aggregate(id) = ty {
            bounds.extend(self[id].bounds.into_iter().flat_map(|(low, high)| [low, high]));
            ty = self[id].element;
        }
        if let Type::String(Some(Width { bound, .. }))
        | Type::Binary(Some(Width { bound, .. }))
        | Type::Real(Some(bound)) = ty
        {
            bounds.push(bound);
        }
        bounds
    }

    /// The precision that `ty` gives a real, or the reals in an aggregate.
    pub fn precision(&self, ty: Type) -> Option<BoundId> {
        match self.base(ty) {
            Type::Real(precision) => precision,
            Type::Aggregate(id) => self.precision(self[id].element),
            _ => None,
        }
    }

    /// `ty` without the aggregates written around it.
    pub fn innermost(&self, mut ty: Type) -> Type {
        while let Type::Aggregate(id) = ty {
            ty = self[id].element;
        }
        ty
    }

    /// The types written in the declaration of `item`.
    pub fn types_in(&self, item: Item) -> Vec<Type> {
        match item {
            Item::Entity(id) => self[id].attributes.iter().map(|&attribute| self[attribute].ty).collect(),
            Item::Type(id) => match &self[id].underlying {
                Underlying::Concrete(ty) => vec![*ty],
                Underlying::Select(members) => members.clone(),
                Underlying::Enumeration(_) => Vec::new(),
            },
            Item::Constant(id) => vec![self[id].ty],
            Item::Algorithm(id) => {
                let variables = self[id].parameters.iter().chain(self[id].locals.iter().map(|(local, _)| local));
                variables.map(|&variable| self[variable].ty).chain(self[id].result).collect()
            }
        }
    }

    /// Calls `visit` on every expression in the declaration of `item`.
    pub fn walk<'a>(&'a self, item: Item, visit: &mut dyn FnMut(&'a Expr)) {
        for bound in self.types_in(item).into_iter().flat_map(|ty| self.bounds_in(ty)) {
            self[bound].expr.walk(visit);
        }
        match item {
            Item::Entity(id) => {
                for &attribute in &self[id].attributes {
                    if let AttributeKind::Derived(value) = &self[attribute].kind {
                        value.walk(visit);
                    }
                }
            }
            Item::Type(_) => {}
            Item::Constant(id) => self[id].value.walk(visit),
            Item::Algorithm(id) => {
                for value in self[id].locals.iter().flat_map(|(_, value)| value) {
                    value.walk(visit);
                }
                Statement::walk(&self[id].body, &mut |statement| {
                    for expr in statement.expressions() {
                        expr.walk(visit);
                    }
                });
            }
        }
        for rule in self.rules(item) {
            rule.condition.walk(visit);
        }
    }

    pub fn rules(&self, item: Item) -> &[DomainRule] {
        match item {
            Item::Entity(id) => &self[id].rules,
            Item::Type(id) => &self[id].rules,
            Item::Algorithm(id) => &self[id].rules,
            Item::Constant(_) => &[],
        }
    }

    /// The declarations that the code of `item` names. A type test does not count.
    pub fn used_by_code(&self, item: Item) -> Vec<Item> {
        let mut used = Vec::new();
        self.walk(item, &mut |expr| match &expr.kind {
            ExprKind::Constant(id) => used.push(Item::Constant(*id)),
            ExprKind::Item(id, _) => used.push(Item::Type(*id)),
            ExprKind::Population(id) | ExprKind::Group(_, id) => used.push(Item::Entity(*id)),
            ExprKind::Call(id, _) => used.push(Item::Algorithm(*id)),
            ExprKind::Construct(parts) => used.extend(parts.iter().map(|(id, _)| Item::Entity(*id))),
            _ => {}
        });
        if let Item::Algorithm(id) = item {
            Statement::walk(&self[id].body, &mut |statement| {
                if let Statement::Call(id, _) = statement {
                    used.push(Item::Algorithm(*id));
                }
            });
        }
        used
    }

    /// The stretches of text that hold the code of `item`, with that of any declarations nested in it.
    pub fn code_spans(&self, item: Item) -> Vec<Span> {
        let rules = self.rules(item).iter().map(|rule| rule.span);
        match item {
            Item::Entity(id) => self[id].attributes.iter().map(|&it| self[it].span).chain(rules).collect(),
            Item::Type(_) => rules.collect(),
            Item::Algorithm(_) | Item::Constant(_) => vec![self.head(item).span],
        }
    }

    /// The declarations of schemas that the text of the code of `item` names, even where that means nothing to the
    /// checked code, as in a group qualifier. It is empty for a lone schema.
    pub fn mentioned_by_code(&self, item: Item) -> Vec<Item> {
        let mut mentioned = Vec::new();
        for span in self.code_spans(item) {
            let first = self.mentions.partition_point(|(place, _)| place.start < span.start);
            let inside = self.mentions[first..].iter().take_while(|(place, _)| place.start < span.end);
            mentioned.extend(inside.map(|&(_, item)| item).filter(|&item| self.head(item).parent.is_none()));
        }
        mentioned
    }

    /// Whether one instance might be both, among the entities that `exist`: they share a supertype or a subtype.
    pub fn can_combine(&self, one: EntityId, other: EntityId, exists: &dyn Fn(EntityId) -> bool) -> bool {
        let is_related = |id: EntityId| exists(id) && self[id].lineage.iter().any(|&above| self.is_a(other, above));
        is_related(one) || self.descendants(self[one].lineage[0]).into_iter().any(is_related)
    }

    /// The entity or defined type at the heart of `ty`.
    pub fn named_in(&self, ty: Type) -> Option<Item> {
        match self.innermost(ty) {
            Type::Entity(id) => Some(Item::Entity(id)),
            Type::Defined(id) => Some(Item::Type(id)),
            _ => None,
        }
    }

    /// An attribute's type, after `OPTIONAL`, `DERIVE` or `INVERSE` if it is one of those.
    pub fn declaration_of(&self, id: AttributeId) -> String {
        let manner = match self[id].kind {
            AttributeKind::Explicit { optional } => ["", "OPTIONAL "][usize::from(optional)],
            AttributeKind::Derived(_) => "DERIVE ",
            AttributeKind::Inverse { .. } => "INVERSE ",
        };
        format!("{manner}{}", self.display(self[id].ty))
    }

    /// `ty` as EXPRESS writes it.
    pub fn display(&self, ty: Type) -> String {
        let bound = |id: BoundId| match self[id].value {
            Some(value) => value.to_string(),
            None => self.text(self[id].expr.span).split_whitespace().collect::<Vec<_>>().join(" "),
        };
        let sized = |keyword: &str, width: Option<Width>| match width {
            Some(width) => format!("{keyword}({}){}", bound(width.bound), if width.fixed { " FIXED" } else { "" }),
            None => keyword.to_owned(),
        };
        match ty {
            Type::Integer => "INTEGER".into(),
            Type::Real(precision) => sized("REAL", precision.map(|bound| Width { bound, fixed: false })),
            Type::Number => "NUMBER".into(),
            Type::Boolean => "BOOLEAN".into(),
            Type::Logical => "LOGICAL".into(),
            Type::String(width) => sized("STRING", width),
            Type::Binary(width) => sized("BINARY", width),
            Type::Entity(id) => self[id].head.name.clone(),
            Type::Defined(id) => self[id].head.name.clone(),
            Type::Generic => "GENERIC".into(),
            Type::GenericEntity => "GENERIC_ENTITY".into(),
            Type::Aggregate(id) => {
                let Aggregate { kind, bounds, optional, unique, element } = self[id];
                let bounds = bounds.map_or(String::new(), |(low, high)| format!(" [{}:{}]", bound(low), bound(high)));
                let (optional, unique) = (if optional { "OPTIONAL " } else { "" }, if unique { "UNIQUE " } else { "" });
                format!("{}{bounds} OF {optional}{unique}{}", kind.keyword(), self.display(element))
            }
        }
    }
}
