//! Values and records as text.

use super::digits::{write_integer, write_real};
use super::scanner::Scanner;
use super::{Envelope, HeaderRecord, strings};
use crate::schema::ShapeKind;
use crate::store::{Cell, Kind, Store, StoredRecord};

/// Writes a store, or parts of it, as Part 21.
#[derive(Clone, Copy)]
pub(crate) struct Writer<'m> {
    pub store: &'m Store,
    pub envelope: &'m Envelope,
}

impl Writer<'_> {
    /// Writes a record from its values, without a line end. One that could not be read is copied.
    pub(crate) fn write_record(&self, record: StoredRecord, out: &mut Vec<u8>) {
        if record.is_unreadable() {
            return out.extend_from_slice(&self.store.source.text[record.start..self.record_end(record)]);
        }
        write_number(record.number, out);
        out.push(b'=');
        let shape = self.store.shape(record.shape);
        let mut values = self.store.list(record.values).unwrap_or(&[]);
        if shape.kind == ShapeKind::Complex {
            out.push(b'(');
            for part in &shape.parts {
                out.extend_from_slice(part.keyword.as_bytes());
                self.write_list(values.split_off(..part.count).unwrap_or(&[]), out);
            }
            out.push(b')');
        } else {
            out.extend_from_slice(shape.parts[0].keyword.as_bytes());
            self.write_list(values, out);
        }
        out.push(b';');
    }

    /// Where the text of a record ends. Records do not keep this, since only edits need it.
    pub(super) fn record_end(&self, record: StoredRecord) -> usize {
        let mut scanner = Scanner::new(&self.store.source.text, record.start, self.store.schema, 0, usize::MAX);
        scanner.record();
        scanner.position
    }

    pub(super) fn write_header_record(&self, record: &HeaderRecord, out: &mut Vec<u8>) {
        let Some(values) = record.values else {
            return out.extend_from_slice(&self.store.source.text[record.text.clone()]);
        };
        out.extend_from_slice(record.keyword.as_bytes());
        self.write_value(values, out);
        out.push(b';');
    }

    fn write_list(&self, cells: &[Cell], out: &mut Vec<u8>) {
        let mut separator = b'(';
        for &cell in cells {
            out.push(std::mem::replace(&mut separator, b','));
            self.write_value(cell, out);
        }
        if cells.is_empty() {
            out.push(b'(');
        }
        out.push(b')');
    }

    #[inline(always)]
    fn write_value(&self, cell: Cell, out: &mut Vec<u8>) {
        let mut enclosed = |mark: u8, text: &[u8]| {
            out.push(mark);
            out.extend_from_slice(text);
            out.push(mark);
        };
        match cell.kind() {
            Kind::SourceText(start, length) => enclosed(b'\'', &self.store.source.text[start..start + length]),
            Kind::Item(item) => enclosed(b'.', self.store.schema.item(item).as_bytes()),
            Kind::UnknownItem(address) => enclosed(b'.', self.store.string(address).as_bytes()),
            Kind::Unset => out.push(b'$'),
            Kind::Derived => out.push(b'*'),
            Kind::Real(value) => write_real(value, out),
            Kind::Integer(_) | Kind::WideInteger(_) => write_integer(self.store.integer(cell).unwrap_or(0), out),
            Kind::Reference(index) => write_number(self.store.record(index).number, out),
            Kind::Number(_) | Kind::WideNumber(_) => write_number(self.store.missing_number(cell).unwrap_or(0), out),
            Kind::Text(address) if let Some(spelling) = self.store.spelling(address) => out.extend_from_slice(spelling),
            Kind::Text(address) => strings::encode(self.store.string(address), out),
            Kind::Binary(address) => strings::encode_binary(self.store.string(address), out),
            Kind::List(..) => self.write_list(self.store.list(cell).unwrap_or(&[]), out),
            Kind::Typed(address) => {
                let (_, value) = self.store.typed(address);
                out.extend(self.store.type_name(address).bytes().map(|byte| byte.to_ascii_uppercase()));
                self.write_list(&[value], out);
            }
            // Text from XML could be taken for several values, or for the end of the record.
            Kind::Invalid(address) if self.envelope.xml.is_some() => {
                strings::encode(&String::from_utf8_lossy(self.store.invalid_text(address)), out);
            }
            Kind::Invalid(address) => out.extend_from_slice(self.store.invalid_text(address)),
        }
    }
}

#[inline]
fn write_number(number: u64, out: &mut Vec<u8>) {
    out.push(b'#');
    write_integer(number, out);
}
