//! Breaks flat text into lines.

use super::flat::{Kind, Part, Role};
use super::note::Note;

const WIDTH: usize = 120;
const INDENT: &str = "    ";
/// A line keeps this many columns free for what may have to follow, such as `));`.
const SLACK: usize = 4;
/// Elements up to this length share their lines.
const SHORT: usize = 40;
/// A closure opens on the line of its call only if this many columns are left there.
const ROOM_FOR_CLOSURE: usize = 60;
/// A line of a broken string may hold this many bytes, however deep it is indented.
const MIN_STRING_ROOM: usize = 20;

/// Appends the items in `flat` to `out`.
pub(super) fn file(out: &mut String, flat: &str, parts: &[Part], notes: &[Note]) {
    let mut layout = Layout { line_start: out.len(), out, flat, notes };
    layout.lines(Piece { start: 0, end: flat.len(), parts }, Role::Items, 0);
    layout.out.push('\n');
}

/// A stretch of the flat text, with the parts that lie in it.
#[derive(Clone, Copy)]
struct Piece<'a> {
    start: usize,
    end: usize,
    parts: &'a [Part],
}

impl<'a> Piece<'a> {
    fn before(self, part: usize) -> Self {
        Piece { end: self.parts[part].start, parts: &self.parts[..part], ..self }
    }

    fn from(self, part: usize) -> Self {
        Piece { start: self.parts[part].start, parts: &self.parts[part..], ..self }
    }

    fn through(self, part: usize) -> Self {
        Piece { end: self.parts[part].end, parts: &self.parts[..=part], ..self }
    }

    fn after(self, part: usize) -> Self {
        Piece { start: self.parts[part].end, parts: &self.parts[part + 1..], ..self }
    }

    fn find(self, wanted: impl Fn(&Kind) -> bool) -> Option<usize> {
        self.parts.iter().position(|part| wanted(&part.kind))
    }

    fn is_tall(self) -> bool {
        self.parts.iter().any(|part| part.is_tall)
    }

    /// Cuts the piece before each part that is `wanted`.
    fn cut(mut self, wanted: impl Fn(&Kind) -> bool) -> Vec<Self> {
        let mut pieces = Vec::new();
        while let Some(at) = self.parts.iter().position(|part| part.start > self.start && wanted(&part.kind)) {
            pieces.push(self.before(at));
            self = self.from(at);
        }
        pieces.push(self);
        pieces
    }
}

/// What joins the links of a chain.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    /// Each operand of a binary operator gets a line.
    Operator,
    /// Method calls share a line while they fit.
    Dot,
}

/// What a line of a block is, as far as the blank lines between items depend on it.
#[derive(Clone, Copy, PartialEq)]
enum Line {
    /// A comment or an attribute, which belongs to the next line.
    Preamble,
    /// An item or statement that ends with a block of several lines.
    Block,
    Plain,
}

struct Layout<'a> {
    out: &'a mut String,
    line_start: usize,
    flat: &'a str,
    notes: &'a [Note],
}

impl<'a> Layout<'a> {
    fn text(&self, piece: Piece) -> &'a str {
        self.flat[piece.start..piece.end].trim_ascii()
    }

    fn column(&self) -> usize {
        self.out.len() - self.line_start
    }

    fn fits(&self, piece: Piece, column: usize) -> bool {
        column + piece.end - piece.start + SLACK <= WIDTH && !piece.is_tall()
    }

    /// Whether the piece fits on a line of its own at this depth.
    fn fits_at_depth(&self, piece: Piece, depth: usize) -> bool {
        self.fits(piece, depth * INDENT.len())
    }

    /// Starts a line, unless nothing stands on this one yet.
    fn new_line(&mut self, depth: usize) {
        if self.column() > 0 {
            self.out.push('\n');
            self.line_start = self.out.len();
        }
        for _ in 0..depth {
            self.out.push_str(INDENT);
        }
    }

    /// Prints the items, statements or rows of a block.
    fn lines(&mut self, mut rest: Piece, role: Role, depth: usize) {
        // No blank line comes before the first item, just as none comes after a preamble.
        let mut previous = Line::Preamble;
        while !rest.parts.is_empty() || !self.text(rest).is_empty() {
            let end = (0..rest.parts.len()).find(|&at| self.ends_line(rest, at, role));
            let line = end.map_or(rest, |at| rest.through(at));
            let ending = end.map(|at| &rest.parts[at].kind);
            let current = match ending {
                Some(Kind::Note(_) | Kind::Attribute) => Line::Preamble,
                Some(Kind::Group(..)) if line.is_tall() => Line::Block,
                _ => Line::Plain,
            };
            let stays_close = matches!((previous, current), (Line::Preamble, _) | (Line::Plain, Line::Plain));
            if role == Role::Items && !stays_close {
                self.out.push('\n');
            }
            match ending {
                Some(&Kind::Note(number)) => self.note(number, depth),
                Some(Kind::Attribute) => {
                    self.new_line(depth);
                    self.out.push_str(self.text(line));
                }
                _ => {
                    self.new_line(depth);
                    self.expression(line, depth);
                    if role == Role::Rows && ending.is_none() {
                        self.out.push(',');
                    }
                }
            }
            previous = current;
            let Some(end) = end else { break };
            rest = rest.after(end);
        }
    }

    fn ends_line(&self, piece: Piece, at: usize, role: Role) -> bool {
        match piece.parts[at].kind {
            Kind::Semicolon | Kind::Attribute | Kind::Note(_) => true,
            Kind::Comma => role == Role::Rows,
            Kind::Group(Role::List, _) => false,
            Kind::Group(..) => {
                let rest = self.text(piece.after(at));
                !rest.starts_with("else ") && !rest.starts_with([';', ',', '.'])
            }
            _ => false,
        }
    }

    fn note(&mut self, number: usize, depth: usize) {
        match &self.notes[number] {
            Note::Verbatim(text) => {
                self.new_line(depth);
                self.out.push_str(text.trim());
            }
            Note::Doc(text) => {
                for line in text.trim_end().lines() {
                    self.new_line(depth);
                    self.out.extend([if line.is_empty() { "///" } else { "/// " }, line]);
                }
            }
            // An inline note is in the flat text already.
            Note::Inline(_) => {}
        }
    }

    /// Prints a piece. One that does not fit is broken at a block, else at `=`, else at its loosest operators.
    fn expression(&mut self, piece: Piece, depth: usize) {
        let operators = piece.parts.iter().filter_map(|part| match part.kind {
            Kind::Operator(precedence) => Some(precedence),
            _ => None,
        });
        if piece.parts.is_empty() || self.fits(piece, self.column()) {
            self.out.push_str(self.text(piece));
        } else if let Some(at) = piece.find(|kind| matches!(kind, Kind::Group(role, _) if *role != Role::List)) {
            self.around(piece, at, depth);
        } else if let Some(at) = piece.find(|kind| matches!(kind, Kind::Becomes)) {
            self.around(piece, at, depth);
        } else if let Some(loosest) = operators.min() {
            let operands = piece.cut(|kind| matches!(kind, Kind::Operator(precedence) if *precedence == loosest));
            self.chain(&operands, depth, Joint::Operator);
        } else {
            self.operand(piece, depth);
        }
    }

    /// Prints a call and the methods on its result. It is broken at the dots, or else inside its largest part.
    fn operand(&mut self, piece: Piece, depth: usize) {
        let is_breakable = |&at: &usize| matches!(piece.parts[at].kind, Kind::Group(..) | Kind::String);
        let size = |&at: &usize| (piece.parts[at].is_tall, piece.parts[at].end - piece.parts[at].start);
        let Some(largest) = (0..piece.parts.len()).filter(is_breakable).max_by_key(size) else {
            self.out.push_str(self.text(piece));
            return;
        };
        let links = piece.cut(|kind| matches!(kind, Kind::Dot));
        let links_fit =
            links.iter().all(|&link| self.fits_at_depth(link, depth + 1)) && self.fits(links[0], self.column());
        let rest_fits =
            self.fits(piece.before(largest), self.column()) && self.fits_at_depth(piece.after(largest), depth);
        if links.len() > 1 && (links_fit || !rest_fits) {
            self.chain(&links, depth, Joint::Dot);
        } else {
            self.around(piece, largest, depth);
        }
    }

    /// Prints operands or method calls. Each link but the first starts with its operator or dot.
    fn chain(&mut self, links: &[Piece], depth: usize, joint: Joint) {
        let first_line = self.line_start;
        let mut link_depth = depth;
        self.expression(links[0], depth);
        for &link in &links[1..] {
            if joint == Joint::Operator || !self.fits(link, self.column()) {
                // A method on a receiver of several lines stays level with the receiver's closing bracket.
                if joint == Joint::Operator || self.line_start == first_line {
                    link_depth = depth + 1;
                }
                self.new_line(link_depth);
            }
            if joint == Joint::Operator
                && let Some(operator) = link.parts.first()
            {
                self.out.extend([&self.flat[operator.start..operator.end], " "]);
                self.expression(link.after(0), link_depth);
            } else {
                self.expression(link, link_depth);
            }
        }
    }

    /// Prints what comes before one part, that part broken up, and what follows.
    fn around(&mut self, piece: Piece, at: usize, depth: usize) {
        let part = &piece.parts[at];
        let before = piece.before(at);
        let after = piece.after(at);
        self.expression(before, depth);
        if !self.text(before).is_empty() && self.flat[..part.start].ends_with(' ') {
            self.out.push(' ');
        }
        let text = &self.flat[part.start..part.end];
        match &part.kind {
            Kind::Group(role, parts) if text.len() > 2 => {
                let inside = Piece { start: part.start + 1, end: part.end - 1, parts };
                self.out.push_str(&text[..1]);
                if *role == Role::List {
                    self.list(inside, depth);
                } else {
                    self.lines(inside, *role, depth + 1);
                    self.new_line(depth);
                }
                self.out.push_str(&text[text.len() - 1..]);
            }
            Kind::String => self.string(text, depth + 1),
            _ => self.out.push_str(text),
        }
        if !self.text(after).is_empty() {
            if self.flat[part.end..].starts_with(' ') {
                self.out.push(' ');
            }
            self.expression(after, depth);
        }
    }

    /// Prints the elements between a pair of brackets, which do not fit on the current line.
    fn list(&mut self, inside: Piece, depth: usize) {
        let mut elements = inside.cut(|kind| matches!(kind, Kind::Comma));
        let has_commas = elements.len() > 1;
        // Each element but the first starts with its comma.
        for element in &mut elements[1..] {
            *element = element.after(0);
        }
        elements.pop_if(|last| self.text(*last).is_empty());
        let Some(&last) = elements.last() else { return };
        let leading =
            Piece { end: last.start, parts: &inside.parts[..inside.parts.len() - last.parts.len()], ..inside };
        let in_braces = self.flat[..inside.start].ends_with('{');
        let has_final_comma = last.end != inside.end;
        if !in_braces && !has_final_comma && self.opens_on_this_line(leading, last, depth) {
            self.out.push_str(self.text(leading));
            if has_commas {
                self.out.push(' ');
            }
            self.expression(last, depth);
            return;
        }
        let all_are_short = elements.iter().all(|element| element.end - element.start <= SHORT);
        let share_lines = all_are_short || self.fits_at_depth(inside, depth + 1);
        for (position, &element) in elements.iter().enumerate() {
            if position > 0 && share_lines && self.fits(element, self.column()) {
                self.out.push(' ');
            } else {
                self.new_line(depth + 1);
            }
            self.expression(element, depth + 1);
            if has_commas {
                self.out.push(',');
            }
        }
        self.new_line(depth);
    }

    /// Whether the `last` element of a list is an array or a long closure that can open after the `leading` ones.
    fn opens_on_this_line(&self, leading: Piece, last: Piece, depth: usize) -> bool {
        let text = self.text(last);
        if text.starts_with('|') {
            return !self.fits_at_depth(last, depth + 1) && self.fits(leading, self.column() + ROOM_FOR_CLOSURE);
        }
        let is_array = text.starts_with('[') || text.starts_with("&[");
        is_array && self.fits(leading, self.column())
    }

    /// Prints a string literal over several lines, each of which ends with a backslash.
    fn string(&mut self, mut rest: &str, depth: usize) {
        while self.column() + rest.len() + SLACK > WIDTH {
            let room = WIDTH.saturating_sub(self.column() + SLACK).max(MIN_STRING_ROOM);
            let (line, following) = rest.split_at(break_in_string(rest, room));
            if line.len() < 2 {
                break;
            }
            self.out.extend([line, "\\"]);
            self.new_line(depth);
            rest = following;
            // The backslash skips all blanks after it, so a blank that starts a line is escaped.
            if let Some(after_blank) = rest.strip_prefix(' ') {
                self.out.push_str("\\x20");
                rest = after_blank;
            }
        }
        self.out.push_str(rest);
    }
}

/// Where to break the text of a string literal: within `room` bytes, never in an escape, and between words if it can.
fn break_in_string(text: &str, room: usize) -> usize {
    let mut last_boundary = 0;
    let mut last_gap = None;
    let mut at = 0;
    while at < room && at < text.len() - 1 {
        last_boundary = at;
        let (before, after) = text.split_at(at);
        let starts_word = before.ends_with(' ') && !after.starts_with(' ');
        if at > room / 2 && (starts_word || after.starts_with("\\n")) {
            last_gap = Some(at);
        }
        at += match after.as_bytes() {
            [b'\\', b'u', ..] => after.find('}').map_or(2, |end| end + 1),
            [b'\\', b'x', ..] => 4,
            [b'\\', ..] => 2,
            _ => after.chars().next().map_or(1, char::len_utf8),
        };
    }
    last_gap.unwrap_or(last_boundary)
}
