//! The functions and constants that any case may use.

/// Each declaration follows its name. `HOME` stands for the schema of the data model.
pub(crate) const LIBRARY: &[(&str, &str)] = &[
    ("origin", "CONSTANT origin : point := point(0, [1], point(1, [], ?, ?), ?); END_CONSTANT;\n"),
    (
        "digest",
        "FUNCTION digest(v : GENERIC; depth : INTEGER) : STRING;
  LOCAL text : STRING := ''; END_LOCAL;
  IF NOT EXISTS(v) THEN RETURN ('?'); END_IF;
  IF 'NUMBER' IN TYPEOF(v) THEN RETURN (NVL(FORMAT(v * 1.0, '1.3F'), 'huge')); END_IF;
  IF 'STRING' IN TYPEOF(v) THEN RETURN (v); END_IF;
  IF 'LOGICAL' IN TYPEOF(v) THEN
    IF v = TRUE THEN RETURN ('T'); END_IF;
    IF v = FALSE THEN RETURN ('F'); END_IF;
    RETURN ('U');
  END_IF;
  IF 'HOME.COLOUR' IN TYPEOF(v) THEN
    CASE v OF colour.red : RETURN ('red'); colour.green : RETURN ('green'); END_CASE;
    RETURN ('blue');
  END_IF;
  IF 'HOME.POINT' IN TYPEOF(v) THEN
    IF depth = 0 THEN RETURN ('point'); END_IF;
    RETURN ('<' + digest([v\\point.x, v\\point.tags, v\\point.other, v\\point.anchor], depth - 1) + '>');
  END_IF;
  IF NOT EXISTS(SIZEOF(v)) THEN RETURN ('#' + digest(v.id, 0)); END_IF;
  IF 'SET' IN TYPEOF(v) THEN text := 'set'; END_IF;
  IF 'ARRAY' IN TYPEOF(v) THEN text := 'from' + digest(LOINDEX(v), 0); END_IF;
  REPEAT i := LOINDEX(v) TO HIINDEX(v); text := text + ' ' + digest(v[i], depth); END_REPEAT;
  RETURN ('[' + text + ']');
END_FUNCTION;
",
    ),
    (
        "to_set",
        "FUNCTION to_set(elements : AGGREGATE OF GENERIC : t) : SET OF GENERIC : t;
  LOCAL result : SET OF GENERIC : t := []; END_LOCAL;
  REPEAT i := 1 TO HIINDEX(elements); result := result + [elements[i]]; END_REPEAT;
  RETURN (result);
END_FUNCTION;
",
    ),
    (
        "contains",
        "FUNCTION contains(wanted : GENERIC : t; elements : AGGREGATE OF GENERIC : t) : LOGICAL;
  LOCAL result : LOGICAL := FALSE; END_LOCAL;
  IF NOT EXISTS(wanted) OR NOT EXISTS(elements) THEN RETURN (UNKNOWN); END_IF;
  REPEAT i := LOINDEX(elements) TO HIINDEX(elements); result := result OR (wanted :=: elements[i]); END_REPEAT;
  RETURN (result);
END_FUNCTION;
",
    ),
    (
        "overlap",
        "FUNCTION overlap(one : SET OF GENERIC : t; other : BAG OF GENERIC : t) : INTEGER;
  LOCAL count : INTEGER := 0; END_LOCAL;
  IF NOT EXISTS(one) OR NOT EXISTS(other) THEN RETURN (?); END_IF;
  REPEAT i := 1 TO HIINDEX(one); IF contains(one[i], other) THEN count := count + 1; END_IF; END_REPEAT;
  RETURN (count);
END_FUNCTION;
",
    ),
    (
        "if_exists",
        "FUNCTION if_exists(owner : GENERIC; users : SET OF GENERIC : t) : SET OF GENERIC : t;
  IF EXISTS(owner) THEN RETURN (users); END_IF;
  RETURN (?);
END_FUNCTION;
",
    ),
    ("same_text", "FUNCTION same_text(text : STRING) : STRING; RETURN (text); END_FUNCTION;\n"),
    (
        "amount_of",
        "FUNCTION amount_of(count : INTEGER) : choice;
  LOCAL result : amount := count; END_LOCAL;
  RETURN (result);
END_FUNCTION;
",
    ),
    (
        "last_of",
        "FUNCTION last_of(low : INTEGER; rows : LIST OF ARRAY [low : low + 1] OF OPTIONAL INTEGER) : INTEGER;
  RETURN (rows[1][low + 1]);
END_FUNCTION;
",
    ),
];
