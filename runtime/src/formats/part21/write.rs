//! Values and records as text.

use super::digits::{write_real, write_whole};
use super::scanner::Scanner;
use super::{HeaderRecord, strings};
use crate::schema::ShapeKind;
use crate::store::{Cell, Kind, Record, Store};

/// Writes a store, or parts of it, as Part 21.
#[derive(Clone, Copy)]
pub(crate) struct Writer<'m>(pub &'m Store);

impl std::ops::Deref for Writer<'_> {
    type Target = Store;
    fn deref(&self) -> &Store {
        self.0
    }
}

impl Writer<'_> {
    /// Writes a record from its values, without a line end. One that could not be read is copied.
    pub(crate) fn write_record(&self, record: Record, out: &mut Vec<u8>) {
        if record.has(Record::UNREADABLE) {
            return out.extend_from_slice(&self.source.text[record.start..self.record_end(record)]);
        }
        write_number(record.number, out);
        out.push(b'=');
        let (shape, mut values) = (self.shape(record.shape), self.list(record.values).unwrap_or(&[]));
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
    pub(super) fn record_end(&self, record: Record) -> usize {
        let mut scanner = Scanner::new(&self.source.text, record.start, self.schema, 0, usize::MAX);
        scanner.record();
        scanner.position
    }

    pub(super) fn write_header_record(&self, record: &HeaderRecord, out: &mut Vec<u8>) {
        let Some(values) = record.values else { return out.extend_from_slice(&self.source.text[record.text.clone()]) };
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
            Kind::SourceText(start, length) => enclosed(b'\'', &self.source.text[start..start + length]),
            Kind::Item(item) => enclosed(b'.', self.schema.item(item).as_bytes()),
            Kind::UnknownItem(address) => enclosed(b'.', self.string(address).as_bytes()),
            Kind::Unset => out.push(b'$'),
            Kind::Derived => out.push(b'*'),
            Kind::Real(value) => write_real(value, out),
            Kind::Integer(_) | Kind::WideInteger(_) => {
                let value = self.integer(cell).unwrap_or(0);
                if value < 0 {
                    out.push(b'-');
                }
                write_whole(value.unsigned_abs(), out);
            }
            Kind::Reference(index) => write_number(self.record(index).number, out),
            Kind::Number(_) | Kind::WideNumber(_) => write_number(self.missing_number(cell).unwrap_or(0), out),
            Kind::Text(address) if let Some(raw) = self.guessed(address) => out.extend_from_slice(raw),
            Kind::Text(address) => strings::encode(self.string(address), out),
            Kind::Binary(address) => strings::encode_binary(self.string(address), out),
            Kind::List(..) => self.write_list(self.list(cell).unwrap_or(&[]), out),
            Kind::Typed(address) => {
                let (ty, value) = self.typed(address);
                out.extend(
                    ty.map_or_else(|name| name, |id| self.schema.defined(id).name)
                        .bytes()
                        .map(|byte| byte.to_ascii_uppercase()),
                );
                self.write_list(&[value], out);
            }
            // Text from XML could be taken for several values, or for the end of the record.
            Kind::Invalid(address) if self.envelope.xml.is_some() => {
                strings::encode(&String::from_utf8_lossy(&self.source.text[self.invalid(address).0]), out)
            }
            Kind::Invalid(address) => out.extend_from_slice(&self.source.text[self.invalid(address).0]),
        }
    }
}

#[inline]
fn write_number(number: u64, out: &mut Vec<u8>) {
    out.push(b'#');
    write_whole(number, out);
}
