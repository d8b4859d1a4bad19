//! The characters and names that people bring from other languages, with the EXPRESS way to say the same.

/// The remedy for a character that EXPRESS lacks, with which `rest` starts.
pub(crate) fn character(rest: &str) -> Option<&'static str> {
    let mut characters = rest.chars();
    Some(match (characters.next()?, characters.next()) {
        ('!' | '~' | '^' | '¬', Some('=')) | ('≠', _) => "\"not equal\" is `<>`",
        ('!' | '~' | '¬', _) => "negation is `NOT`, as in `NOT (a = b)`",
        ('&' | '∧', _) => "\"and\" is `AND`, with each comparison in parentheses; strings are joined by `+`",
        ('∨', _) => "\"or\" is `OR`, with each comparison in parentheses",
        ('^' | '²' | '³', _) => "a power is `a ** b`, and the exclusive or is `XOR`",
        ('%', _) => "the remainder is `a MOD b`; a remark starts with `--`",
        ('#', _) if rest.starts_with("#include") => "import with `USE FROM other_schema;`",
        ('≤', _) => "\"at most\" is `<=`",
        ('≥', _) => "\"at least\" is `>=`",
        ('×' | '·', _) => "a product is `a * b`",
        ('÷', _) => "a quotient is `a / b`, or `a DIV b` for integers",
        ('−' | '–' | '—', _) => "write a plain `-`; a remark starts with `--`",
        ('∞', _) => "an open bound is `?`",
        ('$', _) => "a missing value is `?`, and `EXISTS(x)` asks for one",
        ('‘' | '’' | '“' | '”' | '`' | '´', _) => "a string goes between plain apostrophes: 'text'",
        (other, _) if other.is_alphabetic() => "a name has only the letters A to Z, digits and `_`",
        _ => return None,
    })
}

/// The remedy for the name of a type that is not declared. The name is in capitals.
pub(crate) fn type_name(name: &str) -> Option<&'static str> {
    Some(match name.trim_end_matches("_T").trim_end_matches(|it: char| it.is_ascii_digit()).trim_end_matches('_') {
        "FLOAT" | "DOUBLE" | "SINGLE" | "DECIMAL" => "a floating-point number is a REAL",
        "INT" | "UINT" | "LONG" | "SHORT" | "BYTE" | "BIGINT" | "SMALLINT" | "UNSIGNED" | "NATURAL" | "USIZE" => {
            "a whole number is an INTEGER"
        }
        "SIZE" if name == "SIZE_T" => "a whole number is an INTEGER",
        "F" if matches!(name, "F32" | "F64") => "a floating-point number is a REAL",
        "I" | "U" if matches!(&name[1..], "8" | "16" | "32" | "64") => "a whole number is an INTEGER",
        "NUMERIC" | "NUM" => "a number of either kind is a NUMBER",
        "BOOL" | "BIT" => "a truth value is a BOOLEAN, or a LOGICAL if it can be UNKNOWN",
        "STR" | "TEXT" | "CHAR" | "CHARACTER" | "VARCHAR" | "NVARCHAR" => {
            "text is a STRING, or `STRING(20)` with a width"
        }
        "BYTES" | "BLOB" | "VARBINARY" => "a string of bits is a BINARY",
        "ANY" | "OBJECT" | "VARIANT" => "a parameter of any type is GENERIC; an attribute needs a SELECT",
        "VOID" => "an algorithm without a result is a PROCEDURE",
        "VEC" | "SEQUENCE" | "SEQ" | "ARRAYLIST" | "COLLECTION" | "TUPLE" => "write `LIST OF`, `SET OF` or `BAG OF`",
        "OPTION" | "MAYBE" | "NULLABLE" => "write `name : OPTIONAL REAL;`",
        "MAP" | "DICT" | "HASHMAP" => "there are no maps: use a SET of an entity that has the key and the value",
        _ => return None,
    })
}

/// The remedy for the name of a value that is not declared. The name is in capitals.
pub(crate) fn value_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "NULL" | "NIL" | "NONE" | "NOTHING" | "UNDEFINED" | "NULLPTR" => {
            "a missing value is `?`, and `EXISTS(x)` asks for one"
        }
        "END_WHERE" => "a clause has no end of its own, so remove this",
        "RESULT" => "a function gives its value with `RETURN (value);`",
        "THIS" | "ME" => "the instance or value itself is SELF",
        "INF" | "INFINITY" | "UNBOUNDED" | "MANY" => "an open bound is `?`, as in `[1:?]`",
        "DEFAULT" | "OTHERS" => "the last action of a CASE is `OTHERWISE : statement;`",
        _ => return None,
    })
}

/// The remedy for the name of a function or procedure that is not declared. The name is in capitals.
pub(crate) fn routine_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "LEN" | "SIZE" | "COUNT" | "CARD" | "STRLEN" => {
            "write `SIZEOF(x)` for an aggregate, or `LENGTH(x)` for a string"
        }
        "POW" | "POWER" => "a power is `a ** b`",
        "LN" => "the natural logarithm is `LOG`",
        "ATAN2" => "`ATAN` takes both sides: `ATAN(y, x)`",
        "FABS" => "write `ABS`",
        "COALESCE" | "IFNULL" => "`NVL(a, b)` gives `b` where `a` is missing",
        "ISNULL" | "DEFINED" | "ISSET" | "ASSIGNED" => "`EXISTS(x)` asks whether there is a value",
        "ISINSTANCE" | "INSTANCEOF" => "ask for a type with `'SCHEMA.ENTITY' IN TYPEOF(x)`",
        "ALL" | "ANY" | "FORALL" | "FILTER" => "pick elements with `QUERY(e <* aggregate | condition)`, and count them",
        "MIN" | "MAX" | "SUM" | "ROUND" | "FLOOR" | "CEIL" => "this is not built in: declare a FUNCTION for it",
        "BREAK" | "EXIT" | "LEAVE" => "`ESCAPE;` leaves a loop",
        "CONTINUE" | "NEXT" => "`SKIP;` goes on with the next pass of a loop",
        "PASS" => "a statement that does nothing is `;`",
        "APPEND" | "PUSH" => "add an element with `list := list + element;`",
        _ => return None,
    })
}
