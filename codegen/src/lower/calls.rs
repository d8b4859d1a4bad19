//! Which code calls which: recursion, loops, and the variables that nested algorithms share.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::assigns_to_attribute;

/// Code that other code can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Routine {
    Algorithm(AlgorithmId),
    Constant(ConstantId),
    Derivation(AttributeId),
}

impl Routine {
    /// The routine of an algorithm or constant.
    pub fn of(item: Item) -> Option<Routine> {
        match item {
            Item::Algorithm(id) => Some(Routine::Algorithm(id)),
            Item::Constant(id) => Some(Routine::Constant(id)),
            Item::Entity(_) | Item::Type(_) => None,
        }
    }

    /// Visits every expression of the routine.
    pub fn walk<'a>(self, program: &'a Program, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Routine::Algorithm(id) => program.walk(Item::Algorithm(id), visit),
            Routine::Constant(id) => program.walk(Item::Constant(id), visit),
            Routine::Derivation(id) => {
                if let AttributeKind::Derived(value) = &program[id].kind {
                    value.walk(visit);
                }
            }
        }
    }

    /// The bounds and precisions that the routine computes to fit values to its types, and that `walk` may miss.
    fn bounds_elsewhere(self, program: &Program) -> Vec<BoundId> {
        let types = match self {
            Routine::Algorithm(id) => program.types_in(Item::Algorithm(id)),
            Routine::Constant(id) => program.types_in(Item::Constant(id)),
            Routine::Derivation(id) => return Vec::from_iter(program.precision(program[id].ty)),
        };
        let behind_name = |&ty: &Type| {
            let innermost = program.innermost(ty);
            Some(program.base(innermost)).filter(|&base| base != innermost)
        };
        let (mut bounds, mut seen) = (Vec::new(), Vec::new());
        let mut pending: Vec<_> = types.iter().filter_map(behind_name).collect();
        while let Some(ty) = pending.pop() {
            if !seen.contains(&ty) {
                seen.push(ty);
                bounds.extend(program.bounds_in(ty));
                pending.extend(behind_name(&ty));
            }
        }
        bounds
    }
}

/// The call graph, and what follows from it for each routine.
#[derive(Default)]
pub(crate) struct Calls {
    /// The derivations that reading an attribute may run, by the attribute's first declaration.
    by_root: FxHashMap<AttributeId, Vec<Routine>>,
    /// The derivations that reading an attribute may run, by its name in lower case.
    by_name: FxHashMap<String, Vec<Routine>>,
    callees: BTreeMap<Routine, BTreeSet<Routine>>,
    recursive: FxHashSet<Routine>,
    /// The routines that can reach a loop, a recursion or a fault, and so can be halted.
    unbounded: FxHashSet<Routine>,
    /// The routines that have a REPEAT of their own.
    looping: FxHashSet<Routine>,
    /// The routines that may change an instance which their variables hold.
    changing: FxHashSet<Routine>,
    /// The variables of enclosing algorithms that each routine needs.
    captures: FxHashMap<Routine, BTreeSet<VariableId>>,
    /// The variables that any routine captures.
    shared: FxHashSet<VariableId>,
}

impl Calls {
    pub fn new(unit: &Unit) -> Self {
        let program = unit.program;
        let mut calls = Calls::default();
        let mut routines = Vec::new();
        for &item in &unit.items {
            if let Some(routine) = Routine::of(item) {
                routines.push(routine);
            } else if let Item::Entity(entity) = item {
                for &id in program[entity].attributes.iter().filter(|&&id| program[id].is_derived()) {
                    routines.push(Routine::Derivation(id));
                    calls.add_derivation(program, id);
                }
            }
        }
        for &routine in &routines {
            calls.scan(program, routine);
        }
        for group in calls.groups(&routines) {
            calls.settle(program, &group);
        }
        calls.shared = calls.captures.values().flatten().copied().collect();
        calls
    }

    fn add_derivation(&mut self, program: &Program, id: AttributeId) {
        let root = program[id].root;
        self.by_root.entry(root).or_default().push(Routine::Derivation(id));
        // A redeclaration may rename the attribute, which can then be read under both names.
        for declaration in [id, root] {
            let name = program[declaration].name.to_ascii_lowercase();
            self.by_name.entry(name).or_default().push(Routine::Derivation(id));
        }
    }

    /// Works out what a group of routines that reach each other can do. All else that they call is settled already.
    fn settle(&mut self, program: &Program, group: &[Routine]) {
        let is_recursive = group.len() > 1 || self.callees[&group[0]].contains(&group[0]);
        for &routine in group {
            if is_recursive {
                self.recursive.insert(routine);
            }
            if is_recursive || self.has_loop(routine) {
                self.unbounded.insert(routine);
            }
        }
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &routine in group {
                has_changed |= self.inherit(program, routine);
            }
        }
    }

    /// The groups of routines that can reach each other, callees first (Kosaraju's algorithm).
    fn groups(&self, routines: &[Routine]) -> Vec<Vec<Routine>> {
        let mut grouped = FxHashSet::default();
        let mut groups = Vec::new();
        for first in self.callers_first(routines).into_iter().rev() {
            let mut group = Vec::new();
            let mut pending = vec![first];
            while let Some(routine) = pending.pop() {
                if grouped.insert(routine) {
                    group.push(routine);
                    pending.extend(&self.callees[&routine]);
                }
            }
            if !group.is_empty() {
                groups.push(group);
            }
        }
        groups
    }

    /// The routines in the order in which a depth-first search from callees to callers leaves them.
    fn callers_first(&self, routines: &[Routine]) -> Vec<Routine> {
        enum Task {
            Enter(Routine),
            Leave(Routine),
        }
        let mut callers = FxHashMap::<_, Vec<_>>::default();
        for (&caller, callees) in &self.callees {
            for &callee in callees {
                callers.entry(callee).or_default().push(caller);
            }
        }
        let mut ordered = Vec::new();
        let mut entered = FxHashSet::default();
        let mut tasks: Vec<_> = routines.iter().copied().map(Task::Enter).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Leave(routine) => ordered.push(routine),
                Task::Enter(routine) if entered.insert(routine) => {
                    tasks.push(Task::Leave(routine));
                    tasks.extend(callers.get(&routine).into_iter().flatten().copied().map(Task::Enter));
                }
                Task::Enter(_) => {}
            }
        }
        ordered
    }

    /// Notes what the routine itself calls, captures and does.
    fn scan(&mut self, program: &Program, routine: Routine) {
        let mut expressions = Vec::new();
        routine.walk(program, &mut |expr| expressions.push(expr));
        let mut callees = BTreeSet::new();
        let mut captures = BTreeSet::new();
        for expr in expressions {
            callees.extend(self.run_by(expr));
            match expr.kind {
                ExprKind::Faulty => {
                    self.unbounded.insert(routine);
                }
                ExprKind::Variable(id) if is_foreign(program, routine, id) => {
                    captures.insert(id);
                }
                _ => {}
            }
        }
        for bound in routine.bounds_elsewhere(program) {
            program[bound].expr.walk(&mut |expr| callees.extend(self.run_by(expr)));
        }
        if let Routine::Algorithm(id) = routine {
            Statement::walk(&program[id].body, &mut |statement| match statement {
                Statement::Call(callee, _) => {
                    callees.insert(Routine::Algorithm(*callee));
                }
                Statement::Repeat(_) => {
                    self.looping.insert(routine);
                }
                _ => {}
            });
            if assigns_to_attribute(program, &program[id].body) {
                self.changing.insert(routine);
            }
        }
        self.callees.insert(routine, callees);
        self.captures.insert(routine, captures);
    }

    /// Takes over what the callees capture, and what they can do. Returns whether that has changed anything.
    fn inherit(&mut self, program: &Program, routine: Routine) -> bool {
        let callees = &self.callees[&routine];
        let captured = callees.iter().flat_map(|callee| &self.captures[callee]).copied();
        let is_new = |&id: &VariableId| is_foreign(program, routine, id) && !self.captures[&routine].contains(&id);
        let new_captures: Vec<_> = captured.filter(is_new).collect();
        let calls_unbounded = callees.iter().any(|callee| self.unbounded.contains(callee));
        let calls_changing = callees.iter().any(|&callee| self.may_change_callers_instances(program, callee));

        let becomes_unbounded = calls_unbounded && self.unbounded.insert(routine);
        let becomes_changing = calls_changing && self.changing.insert(routine);
        self.captures.entry(routine).or_default().extend(&new_captures);
        becomes_unbounded || becomes_changing || !new_captures.is_empty()
    }

    /// A callee reaches its caller's own instances only through VAR parameters and shared variables.
    fn may_change_callers_instances(&self, program: &Program, callee: Routine) -> bool {
        let has_var = matches!(callee, Routine::Algorithm(id) if program.var_parameters(id).next().is_some());
        self.changing.contains(&callee) && (has_var || !self.captures[&callee].is_empty())
    }

    /// Whether the algorithm, or anything that it calls, may change an instance that its variables hold.
    pub fn changes_instances(&self, algorithm: AlgorithmId) -> bool {
        self.changing.contains(&Routine::Algorithm(algorithm))
    }

    /// What this expression itself may run, without the expressions inside it.
    pub fn run_by(&self, expr: &Expr) -> Vec<Routine> {
        match &expr.kind {
            ExprKind::Call(id, _) => vec![Routine::Algorithm(*id)],
            ExprKind::Constant(id) => vec![Routine::Constant(*id)],
            ExprKind::Attribute(_, Access::Attribute(root)) => self.derivations(*root).to_vec(),
            ExprKind::Attribute(_, Access::Named(name)) => {
                self.by_name.get(&name.to_ascii_lowercase()).cloned().unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }

    pub fn derivations(&self, root: AttributeId) -> &[Routine] {
        self.by_root.get(&root).map_or(&[], Vec::as_slice)
    }

    pub fn callees(&self, routine: Routine) -> &BTreeSet<Routine> {
        &self.callees[&routine]
    }

    pub fn is_recursive(&self, routine: Routine) -> bool {
        self.recursive.contains(&routine)
    }

    pub fn has_loop(&self, routine: Routine) -> bool {
        self.looping.contains(&routine)
    }

    /// Whether computing `expr` can run into a limit or a fault.
    pub fn can_halt(&self, expr: &Expr) -> bool {
        expr.any(&|inner| {
            let calls_unbounded = self.run_by(inner).iter().any(|callee| self.unbounded.contains(callee));
            calls_unbounded || matches!(inner.kind, ExprKind::Faulty)
        })
    }

    /// Whether computing `expr` runs other code, searches or allocates, and so is worth skipping.
    pub fn takes_work(&self, expr: &Expr) -> bool {
        expr.any(&|inner| match inner.kind {
            ExprKind::Query(..) | ExprKind::UsedIn(..) | ExprKind::Construct(_) => true,
            ExprKind::BuiltIn(BuiltIn::TypeOf | BuiltIn::UsedIn | BuiltIn::RolesOf, _) => true,
            _ => !self.run_by(inner).is_empty(),
        })
    }

    /// Whether `expr` calls nothing that shares variables with it. It then changes nothing, and reads only the
    /// variables that it names.
    pub fn is_pure(&self, expr: &Expr) -> bool {
        !expr.any(&|inner| match inner.kind {
            ExprKind::Call(id, _) => !self.captures(Routine::Algorithm(id)).is_empty(),
            ExprKind::Constant(id) => !self.captures(Routine::Constant(id)).is_empty(),
            _ => false,
        })
    }

    /// The variables of enclosing algorithms that the routine needs, which become parameters.
    pub fn captures(&self, routine: Routine) -> &BTreeSet<VariableId> {
        &self.captures[&routine]
    }

    pub fn is_shared(&self, variable: VariableId) -> bool {
        self.shared.contains(&variable)
    }
}

/// Whether the variable belongs to an algorithm that encloses the routine.
fn is_foreign(program: &Program, routine: Routine, id: VariableId) -> bool {
    !matches!(program[id].kind, VariableKind::Query | VariableKind::Counter)
        && program[id].owner.map(Routine::Algorithm) != Some(routine)
}
