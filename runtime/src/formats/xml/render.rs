//! Values as XML. Each form gives `None` for a value that it cannot hold, and that value is then written as it is.

use express_xml::{Form, Leaf};

use super::layout::{Layout, content, fixed_size, leaf, plain};
use crate::schema::tables::{Bound, Domain, logical_of};
use crate::store::{Cell, Kind, Store};

/// A value in a list of words must not be empty or hold a blank.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Alone,
    InList,
}

pub(super) struct Renderer<'m> {
    store: &'m Store,
    layout: &'m Layout,
    pub out: String,
    /// The first character that XML cannot hold.
    pub forbidden: Option<char>,
}

impl<'m> Renderer<'m> {
    pub fn new(store: &'m Store, layout: &'m Layout) -> Self {
        Renderer { store, layout, out: String::new(), forbidden: None }
    }

    #[inline]
    pub fn push<const N: usize>(&mut self, parts: [&str; N]) {
        for part in parts {
            self.out.push_str(part);
        }
    }

    /// Tabs and line ends are written as references, since a parser would change them.
    pub fn escaped(&mut self, text: &str) {
        // In UTF-8, 0xEF starts the two characters above ASCII that XML forbids.
        let is_plain = |byte: u8| (byte >= b' ') & !matches!(byte, b'&' | b'<' | b'>' | b'"' | 0xEF);
        if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            return self.out.push_str(text);
        }
        for character in text.chars() {
            match character {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' => self.out.push_str("&quot;"),
                '\t' | '\n' | '\r' => self.push(["&#", itoa::Buffer::new().format(u32::from(character)), ";"]),
                '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => self.forbidden = self.forbidden.or(Some(character)),
                _ => self.out.push(character),
            }
        }
    }

    /// Runs `write`, and takes back what it has written if it fails. Returns whether it succeeded.
    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let length = self.out.len();
        let has_succeeded = write(self).is_some();
        if !has_succeeded {
            self.out.truncate(length);
        }
        has_succeeded
    }

    /// Writes the value as an XML attribute, and returns whether one can hold it.
    pub fn attribute(&mut self, name: &str, cell: Cell, domain: Domain) -> bool {
        self.attempt(|this| {
            this.push([" ", name, "=\""]);
            this.words(cell, domain, Standing::Alone).map(|()| this.out.push('"'))
        })
    }

    /// The form of element that suits a type whose own form cannot be used.
    pub fn element_form(&self, domain: Domain) -> Form {
        match content(self.store.schema, domain) {
            content if content.depth > 0 => Form::Container,
            content if matches!(content.leaf, Leaf::Entity | Leaf::Select) => Form::Wrapped,
            _ => Form::Text,
        }
    }

    /// Writes the value as an element in any case, and returns whether the form can hold it.
    pub fn element(&mut self, name: &str, form: Form, cell: Cell, domain: Domain) -> bool {
        let fits = self.attempt(|this| match form {
            Form::Instance => this.reference(Some(name), cell, ""),
            _ => this.tagged([name, ""], "", form, cell, domain),
        });
        if !fits {
            self.push(["<", name, "><any-wrapper>"]);
            self.as_it_is(cell);
            self.push(["</any-wrapper></", name, ">"]);
        }
        fits
    }

    pub fn inverse(&mut self, name: &str, form: Form, referrers: &[Cell]) {
        let is_container = form == Form::Container && !referrers.is_empty();
        self.push(if is_container { ["<", name, ">"] } else { [""; 3] });
        for &referrer in referrers {
            self.reference((!is_container).then_some(name), referrer, "");
        }
        self.push(if is_container { ["</", name, ">"] } else { [""; 3] });
    }

    /// Writes a reference, in an element that is named for the attribute or else for the entity.
    fn reference(&mut self, attribute: Option<&str>, cell: Cell, place: &str) -> Option<()> {
        let Kind::Reference(index) = cell.kind() else { return None };
        let (record, mut digits) = (self.store.record(index), itoa::Buffer::new());
        let entity = &*self.store.shape(record.shape).name;
        match attribute {
            Some(name) => self.push(["<", name, " xsi:type=\"", entity, "\""]),
            None => self.push(["<", entity, place]),
        }
        self.push([" ref=\"i", digits.format(record.number), "\" xsi:nil=\"true\"/>"]);
        Some(())
    }

    fn tagged(&mut self, [name, suffix]: [&str; 2], place: &str, form: Form, cell: Cell, domain: Domain) -> Option<()> {
        let (store, schema) = (self.store, self.store.schema);
        self.push(["<", name, suffix, place]);
        match form {
            Form::Attribute | Form::Text => {
                if let Kind::Binary(address) = cell.kind()
                    && let extra @ 1.. = store.string(address).len().wrapping_neg() % 8
                {
                    self.push([" extraBits=\"", itoa::Buffer::new().format(extra), "\""]);
                }
                self.out.push('>');
                self.words(cell, domain, Standing::Alone)?;
            }
            Form::Instance | Form::Wrapped => {
                self.out.push('>');
                self.member(cell, domain, "")?;
            }
            Form::Container => self.container(cell, domain)?,
            Form::Rows => {
                self.out.push('>');
                let row = format!("Seq-{}-wrapper", self.wrapper_name(leaf(schema, domain))?);
                for &cell in self.members(cell, domain)? {
                    self.tagged([&row, ""], "", Form::Text, cell, schema.element(domain))?;
                }
            }
        }
        self.push(["</", name, suffix, ">"]);
        Some(())
    }

    /// An empty list that must have members would read back as unset.
    fn members(&self, cell: Cell, domain: Domain) -> Option<&'m [Cell]> {
        let may_be_empty = !matches!(self.store.schema.aggregate(domain)?.low, Bound::Fixed(1..));
        self.store.list(cell).filter(|cells| may_be_empty || !cells.is_empty())
    }

    /// Writes the rest of the start tag, and the members.
    fn container(&mut self, cell: Cell, domain: Domain) -> Option<()> {
        let (schema, members) = (self.store.schema, self.members(cell, domain)?);
        let element = schema.element(domain);
        if schema.aggregate(element).is_none() {
            self.out.push('>');
            for &cell in members {
                self.member(cell, element, "")?;
            }
            return Some(());
        }
        let rows =
            members.iter().map(|&row| self.store.list(row).filter(|it| !it.is_empty())).collect::<Option<Vec<_>>>()?;
        self.out.push('>');
        for (row, cells) in rows.into_iter().enumerate() {
            for (column, &cell) in cells.iter().enumerate() {
                self.member(cell, schema.element(element), &format!(" pos=\"{row} {column}\""))?;
            }
        }
        Some(())
    }

    fn wrapper_name(&self, domain: Domain) -> Option<&'static str> {
        Some(match (domain, plain(self.store.schema, domain)) {
            (Domain::Type(id), _) => self.store.schema.defined(id).name,
            (_, Domain::Real | Domain::Number) => "double",
            (_, Domain::Integer) => "long",
            (_, Domain::Boolean) => "boolean",
            (_, Domain::Logical) => "logical",
            (_, Domain::String) => "string",
            (_, Domain::Binary) => "hexBinary",
            _ => return None,
        })
    }

    /// Writes the element of one instance or value.
    fn member(&mut self, cell: Cell, domain: Domain, place: &str) -> Option<()> {
        let (schema, binding) = (self.store.schema, &self.layout.binding);
        let is_select = schema.select(domain).is_some();
        let (cell, domain) = match cell.kind() {
            Kind::Reference(_) if is_select || matches!(schema.base(domain), Domain::Entity(_)) => {
                return self.reference(None, cell, place);
            }
            Kind::Typed(address) if is_select => {
                let (ty, inner) = self.store.typed(address);
                (inner, Domain::Type(ty.ok().filter(|&id| schema.select(Domain::Type(id)).is_none())?))
            }
            _ if is_select || schema.aggregate(domain).is_some() => return None,
            _ => (cell, domain),
        };
        let (name, form) = (self.wrapper_name(domain)?, self.layout.form_of_type(domain));
        match domain {
            Domain::Type(_) => self.tagged([name, binding.wrapper_suffix()], place, form, cell, domain),
            _ if binding.is_tagged => self.tagged([&format!("ex:{name}"), "-wrapper"], place, form, cell, domain),
            _ => self.tagged([name, "-wrapper"], place, form, cell, domain),
        }
    }

    /// Writes a simple value, or all those of an aggregate with blanks between them.
    fn words(&mut self, cell: Cell, domain: Domain, standing: Standing) -> Option<()> {
        let (store, schema) = (self.store, self.store.schema);
        let is_listed = standing == Standing::InList;
        if let Some(aggregate) = schema.aggregate(domain) {
            let cells =
                self.members(cell, domain).filter(|cells| !is_listed || fixed_size(aggregate) == Some(cells.len()))?;
            for (order, &cell) in cells.iter().enumerate() {
                if order > 0 {
                    self.out.push(' ');
                }
                self.words(cell, aggregate.element, Standing::InList)?;
            }
            return Some(());
        }
        match (cell.kind(), plain(schema, domain)) {
            (Kind::Real(value), Domain::Real | Domain::Number) => {
                self.out.push_str(zmij::Buffer::new().format_finite(value));
            }
            (Kind::Real(_), Domain::Integer)
            | (Kind::Integer(_) | Kind::WideInteger(_), Domain::Integer | Domain::Number | Domain::Real) => {
                self.out.push_str(itoa::Buffer::new().format(store.integer(cell)?));
            }
            (Kind::SourceText(..) | Kind::Text(_), Domain::String) => self.escaped(
                store.text(cell).filter(|it| !is_listed || !(it.is_empty() || it.contains([' ', '\t', '\n', '\r'])))?,
            ),
            (Kind::Item(item), domain @ (Domain::Boolean | Domain::Logical)) => {
                let words = [Some("false"), (domain == Domain::Logical).then_some("unknown"), Some("true")];
                self.out.push_str(words[logical_of(item)? as usize]?);
            }
            (Kind::Item(item), domain) if schema.enumeration(domain)?.contains(item) => {
                self.out.extend(schema.item(item).chars().map(|it| it.to_ascii_lowercase()));
            }
            (Kind::Binary(address), Domain::Binary) => {
                let bits =
                    Some(store.string(address)).filter(|it| !is_listed || (it.len() % 8 == 0 && !it.is_empty()))?;
                let byte = |bits: &[u8]| {
                    bits.iter().fold(0, |byte, &bit| byte << 1 | u32::from(bit == b'1')) << (8 - bits.len())
                };
                let digits = bits.as_bytes().chunks(8).map(byte).flat_map(|byte| [byte >> 4, byte & 15]);
                self.out.extend(digits.filter_map(|digit| Some(char::from_digit(digit, 16)?.to_ascii_uppercase())));
            }
            _ => return None,
        }
        Some(())
    }

    /// Writes a value in elements that say what each part of it is. No XML Schema allows this, but it reads back whole.
    fn as_it_is(&mut self, cell: Cell) {
        let (store, schema) = (self.store, self.store.schema);
        let mut simple = |name, domain| _ = self.tagged([name, "-wrapper"], "", Form::Text, cell, domain);
        match cell.kind() {
            Kind::Real(_) => simple("double", Domain::Real),
            Kind::Integer(_) | Kind::WideInteger(_) => simple("long", Domain::Integer),
            Kind::SourceText(..) | Kind::Text(_) => simple("string", Domain::String),
            Kind::Binary(_) => simple("hexBinary", Domain::Binary),
            Kind::Item(item) => self.push(["<item-wrapper>", schema.item(item), "</item-wrapper>"]),
            Kind::UnknownItem(address) => self.push(["<item-wrapper>", store.string(address), "</item-wrapper>"]),
            Kind::Unset | Kind::Derived => self.push(["<string-wrapper xsi:nil=\"true\"/>"]),
            Kind::Reference(_) => _ = self.reference(None, cell, ""),
            Kind::Number(_) | Kind::WideNumber(_) => self.push([
                "<Entity ref=\"i",
                itoa::Buffer::new().format(store.missing_number(cell).unwrap_or(0)),
                "\"/>",
            ]),
            Kind::Invalid(address) => {
                self.push(["<unreadable-wrapper>"]);
                self.escaped(&String::from_utf8_lossy(store.invalid_text(address)));
                self.push(["</unreadable-wrapper>"]);
            }
            Kind::List(..) => {
                self.push(["<Seq-wrapper>"]);
                for &member in store.list(cell).unwrap_or(&[]) {
                    self.as_it_is(member);
                }
                self.push(["</Seq-wrapper>"]);
            }
            Kind::Typed(address) => {
                let (ty, inner) = store.typed(address);
                let name = ty.map_or_else(|name| name.trim_start_matches('!'), |id| schema.defined(id).name);
                self.push(["<", name, "-wrapper><any-wrapper>"]);
                self.as_it_is(inner);
                self.push(["</any-wrapper></", name, "-wrapper>"]);
            }
        }
    }
}
