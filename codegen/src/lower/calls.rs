//! Which code calls which: recursion, loops, and the variables that nested algorithms share.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::assigns_to_attribute;

/// Code that other code can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Routine {
    Algorithm(AlgorithmId),
    Constant(ConstantId),
    Derivation(AttributeId),
}

impl Routine {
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
}

#[derive(Default)]
pub(crate) struct Calls {
    /// The derivations that reading a root attribute may run, and those that reading a lower-case name may.
    by_root: FxHashMap<AttributeId, Vec<Routine>>,
    by_name: FxHashMap<String, Vec<Routine>>,
    callees: BTreeMap<Routine, BTreeSet<Routine>>,
    recursive: FxHashSet<Routine>,
    /// Those that can reach a loop, a recursion or a fault, and so can be halted.
    unbounded: FxHashSet<Routine>,
    looping: FxHashSet<Routine>,
    /// Those that may change an instance which their variables hold.
    changing: FxHashSet<Routine>,
    captures: FxHashMap<Routine, BTreeSet<VariableId>>,
    shared: FxHashSet<VariableId>,
}

impl Calls {
    pub fn new(unit: &Unit) -> Self {
        let (program, mut calls, mut routines) = (unit.program, Calls::default(), Vec::new());
        for &item in &unit.items {
            match item {
                Item::Algorithm(id) => routines.push(Routine::Algorithm(id)),
                Item::Constant(id) => routines.push(Routine::Constant(id)),
                Item::Type(_) => {}
                Item::Entity(id) => {
                    for &id in program[id].attributes.iter().filter(|&&id| program[id].is_derived()) {
                        routines.push(Routine::Derivation(id));
                        calls.by_root.entry(program[id].root).or_default().push(Routine::Derivation(id));
                        for name in [id, program[id].root] {
                            calls
                                .by_name
                                .entry(program[name].name.to_ascii_lowercase())
                                .or_default()
                                .push(Routine::Derivation(id));
                        }
                    }
                }
            }
        }
        routines.iter().for_each(|&routine| calls.scan(program, routine));
        for group in calls.groups(&routines) {
            let is_recursive = group.len() > 1 || calls.callees[&group[0]].contains(&group[0]);
            calls.recursive.extend(group.iter().filter(|_| is_recursive));
            calls.unbounded.extend(group.iter().filter(|it| is_recursive || calls.looping.contains(it)));
            while group.iter().fold(false, |changed, &routine| changed | calls.inherit(program, routine)) {}
        }
        calls.shared = calls.captures.values().flatten().copied().collect();
        calls
    }

    /// The groups of routines that can reach each other, callees first (Kosaraju's algorithm).
    fn groups(&self, routines: &[Routine]) -> Vec<Vec<Routine>> {
        let mut callers = FxHashMap::<_, Vec<_>>::default();
        for (&caller, callees) in &self.callees {
            callees.iter().for_each(|&callee| callers.entry(callee).or_default().push(caller));
        }
        let (mut finished, mut open) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = routines.iter().map(|&routine| (routine, false)).collect();
        while let Some((routine, is_finished)) = pending.pop() {
            if is_finished {
                finished.push(routine);
            } else if open.insert(routine) {
                pending.push((routine, true));
                pending.extend(callers.get(&routine).into_iter().flatten().map(|&caller| (caller, false)));
            }
        }
        let group = |first| {
            let (mut group, mut pending) = (Vec::new(), vec![first]);
            while let Some(routine) = pending.pop() {
                if open.remove(&routine) {
                    group.push(routine);
                    pending.extend(&self.callees[&routine]);
                }
            }
            group
        };
        finished.into_iter().rev().map(group).filter(|group| !group.is_empty()).collect()
    }

    fn scan(&mut self, program: &Program, routine: Routine) {
        let mut expressions = Vec::new();
        routine.walk(program, &mut |expr| expressions.push(expr));
        let (mut callees, mut captures) = (BTreeSet::new(), BTreeSet::new());
        for expr in expressions {
            callees.extend(self.run_by(expr));
            match expr.kind {
                ExprKind::Faulty => _ = self.unbounded.insert(routine),
                ExprKind::Variable(id) if is_foreign(program, routine, id) => _ = captures.insert(id),
                _ => {}
            }
        }
        if let Routine::Algorithm(id) = routine {
            Statement::walk(&program[id].body, &mut |statement| match statement {
                Statement::Call(callee, _) => _ = callees.insert(Routine::Algorithm(*callee)),
                Statement::Repeat(_) => _ = self.looping.insert(routine),
                _ => {}
            });
            if assigns_to_attribute(program, &program[id].body) {
                self.changing.insert(routine);
            }
        }
        self.callees.insert(routine, callees);
        self.captures.insert(routine, captures);
    }

    /// Takes over what the callees capture, and what they can do. Whether that has changed anything.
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

    /// The variables of enclosing algorithms that it needs, which become parameters.
    pub fn captures(&self, routine: Routine) -> &BTreeSet<VariableId> {
        &self.captures[&routine]
    }

    pub fn is_shared(&self, variable: VariableId) -> bool {
        self.shared.contains(&variable)
    }
}

fn is_foreign(program: &Program, routine: Routine, id: VariableId) -> bool {
    !matches!(program[id].kind, VariableKind::Query | VariableKind::Counter)
        && program[id].owner.map(Routine::Algorithm) != Some(routine)
}
