//! Numbers as text.

#[inline]
pub(super) fn write_integer(value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// Writes the shortest digits that read back exactly, with the point and capital `E` that Part 21 demands.
#[inline]
pub(super) fn write_real(value: f64, out: &mut Vec<u8>) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    // An exponent takes at most five bytes, as in `e-308`.
    let tail = text.len().saturating_sub(5);
    let Some(mark) = text[tail..].iter().position(|&byte| byte == b'e').map(|at| tail + at) else {
        // Part 21 needs no digit after the point.
        out.extend_from_slice(if text.ends_with(b".0") { &text[..text.len() - 1] } else { text });
        return;
    };
    let (mantissa, exponent) = (&text[..mark], &text[mark + 1..]);
    out.extend_from_slice(mantissa);
    out.extend_from_slice(if mantissa.contains(&b'.') { b"E" } else { b".E" });
    out.extend_from_slice(exponent.strip_prefix(b"+").unwrap_or(exponent));
}

#[test]
fn a_real_has_a_point_and_a_capital_e() {
    for (value, expected) in [(0.0, "0."), (-0.0, "-0."), (-12.5, "-12.5"), (1e300, "1.E300"), (1.5e-7, "1.5E-7")] {
        let mut text = Vec::new();
        write_real(value, &mut text);
        assert_eq!(text, expected.as_bytes());
    }
}
