//! The object identifier of a schema, which follows its name in the header of a file.

use express_parser::ir::Unit;

/// The first two components have names that stand for their numbers (ISO/IEC 8824-1).
const ROOTS: [(&str, u64); 5] =
    [("itu-t", 0), ("ccitt", 0), ("iso", 1), ("joint-iso-itu-t", 2), ("joint-iso-ccitt", 2)];
const BELOW_ISO: [(&str, u64); 4] =
    [("standard", 0), ("registration-authority", 1), ("member-body", 2), ("identified-organization", 3)];

/// The numbers of the identifier that the schema states. That is its version string, as ISO 10303-11:2004 has it in
/// 9.3. The first edition has no such string, so a remark before the schema serves too, if it ends with the schema's
/// name.
pub(super) fn stated_by(unit: &Unit) -> Option<String> {
    let program = unit.program;
    let schema = &program[unit.schema];
    if let Some(version) = schema.version {
        return numbers(program.text(version).trim_matches('\''));
    }
    let wanted = schema.name.to_ascii_lowercase().replace('_', "-");
    let names_schema = |identifier: &&str| {
        let last_name = identifier.rsplit_once('(').and_then(|(before, _)| before.split_whitespace().last());
        last_name.is_some_and(|name| name == wanted || name.strip_suffix("-schema") == Some(&wanted))
    };
    let before_schema = program.remarks.iter().filter(|remark| remark.end <= schema.span.start);
    let in_braces = before_schema.flat_map(|&remark| program.text(remark).split('{').skip(1));
    in_braces.filter_map(|rest| Some(rest.split_once('}')?.0)).filter(names_schema).filter_map(numbers).last()
}

/// `1 0 10303 214` for `{ iso standard 10303 part(214) }`, with or without the braces. `None` if it is no identifier.
pub(super) fn numbers(identifier: &str) -> Option<String> {
    let identifier = identifier.trim();
    let bare = identifier.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(identifier);
    let joined = bare.split('(').map(str::trim).collect::<Vec<_>>().join("(");
    let mut numbers = Vec::new();
    for component in joined.split_whitespace() {
        let known_names: &[_] = match numbers[..] {
            [] => &ROOTS,
            [1] => &BELOW_ISO,
            _ => &[],
        };
        let digits =
            component.strip_suffix(')').and_then(|it| it.split_once('(')).map_or(component, |(_, digits)| digits);
        let by_name =
            || known_names.iter().find(|(name, _)| name.eq_ignore_ascii_case(component)).map(|&(_, number)| number);
        numbers.push(digits.parse().ok().or_else(by_name)?);
    }
    (numbers.len() >= 2).then(|| numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(" "))
}

#[cfg(test)]
mod tests {
    use super::numbers;

    #[test]
    fn names_and_numbers_give_numbers() {
        assert_eq!(numbers("{ iso standard 99 part (7) version(2) }").unwrap(), "1 0 99 7 2");
        assert_eq!(numbers("1 0 99").unwrap(), "1 0 99");
        for text in ["", "7", "version 2", "1.2", "{ iso part }", "1 0 '"] {
            assert_eq!(numbers(text), None, "{text}");
        }
    }
}
