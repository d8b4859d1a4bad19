//! Names, interned without regard to case, and the reserved words among them.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A name. Two spellings that differ only in case are one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

macro_rules! keywords {
    ($($name:ident)*) => {
        /// The reserved words, other than built-in functions, spelled as in the standard (clause 7.2).
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        pub enum Keyword { $($name,)* }
        const KEYWORDS: &[(Keyword, &str)] = &[$((Keyword::$name, stringify!($name)),)*];
    };
}

keywords! {
    ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BASED_ON BEGIN BINARY BOOLEAN BY CASE CONSTANT CONST_E DERIVE DIV
    ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL END_PROCEDURE END_REPEAT END_RULE
    END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE ENTITY ENUMERATION ESCAPE EXTENSIBLE FALSE FIXED FOR FROM FUNCTION
    GENERIC GENERIC_ENTITY IF IN INSERT INTEGER INVERSE LIKE LIST LOCAL LOGICAL MOD NOT NUMBER OF ONEOF OPTIONAL OR
    OTHERWISE PI PROCEDURE QUERY REAL REFERENCE REMOVE RENAMED REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP STRING
    SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE THEN TO TOTAL_OVER TRUE TYPE UNIQUE UNKNOWN UNTIL USE VAR WHERE WHILE WITH XOR
}

macro_rules! built_ins {
    ($($name:ident $text:literal)*) => {
        /// The built-in functions (clause 15).
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum BuiltIn { $($name,)* }
        const BUILT_INS: &[(BuiltIn, &str)] = &[$((BuiltIn::$name, $text),)*];
    };
}

built_ins! {
    Abs "ABS" Acos "ACOS" Asin "ASIN" Atan "ATAN" BitLength "BLENGTH" Cos "COS" Exists "EXISTS" Exp "EXP"
    Format "FORMAT" HighBound "HIBOUND" HighIndex "HIINDEX" Length "LENGTH" LowBound "LOBOUND" Log "LOG" Log2 "LOG2"
    Log10 "LOG10" LowIndex "LOINDEX" Nvl "NVL" Odd "ODD" RolesOf "ROLESOF" Sin "SIN" SizeOf "SIZEOF" Sqrt "SQRT"
    Tan "TAN" TypeOf "TYPEOF" UsedIn "USEDIN" Value "VALUE" ValueIn "VALUE_IN" ValueUnique "VALUE_UNIQUE"
}

impl Keyword {
    pub fn text(self) -> &'static str {
        KEYWORDS[self as usize].1
    }
}

impl BuiltIn {
    /// Its name in EXPRESS.
    pub fn text(self) -> &'static str {
        BUILT_INS[self as usize].1
    }

    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        BUILT_INS.iter().map(|&(_, text)| text)
    }
}

impl Symbol {
    pub(crate) fn keyword(self) -> Option<Keyword> {
        KEYWORDS.get(self.0 as usize).map(|&(keyword, _)| keyword)
    }

    pub(crate) fn built_in(self) -> Option<BuiltIn> {
        BUILT_INS.get((self.0 as usize).checked_sub(KEYWORDS.len())?).map(|&(built_in, _)| built_in)
    }
}

#[derive(Eq)]
struct Caseless<'a>(&'a str);

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.0.eq_ignore_ascii_case(other.0)
    }
}

impl Hash for Caseless<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let bytes = self.0.as_bytes();
        let mut write = |word: u64| state.write_u64(word | 0x2020_2020_2020_2020);
        let half = |half: &[u8; 4]| u64::from(u32::from_le_bytes(*half));
        // The last word overlaps the one before, which is cheaper than gathering single bytes.
        if let Some(&last) = bytes.last_chunk() {
            let (words, _) = bytes[..bytes.len() - 1].as_chunks();
            for &word in words {
                write(u64::from_le_bytes(word));
            }
            write(u64::from_le_bytes(last));
        } else if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            write(half(first) << 32 | half(last));
        } else {
            write(bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }
}

pub struct Interner<'a>(FxHashMap<Caseless<'a>, Symbol>);

impl<'a> Interner<'a> {
    /// Published schemas have a new name about every hundred bytes.
    pub fn for_text(length: usize) -> Self {
        let mut interner = Interner(FxHashMap::with_capacity_and_hasher((length / 100).min(1 << 16), FxBuildHasher));
        for text in KEYWORDS.iter().map(|&(_, text)| text).chain(BuiltIn::names()) {
            interner.intern(text);
        }
        interner
    }

    pub fn intern(&mut self, text: &'a str) -> Symbol {
        self.get(text).unwrap_or_else(|| {
            let next = Symbol(self.0.len() as u32);
            self.0.insert(Caseless(text), next);
            next
        })
    }

    pub fn get(&self, text: &str) -> Option<Symbol> {
        let map: &FxHashMap<Caseless<'_>, Symbol> = &self.0;
        map.get(&Caseless(text)).copied()
    }
}
