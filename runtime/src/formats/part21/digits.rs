//! Numbers as text. Their digits are put together in one word, since copying a few bytes costs more than finding them.

const ZEROS: u64 = 0x3030_3030_3030_3030;
const EIGHT_DIGITS: u64 = 100_000_000;

/// The eight digits of `value` as numbers from 0 to 9, the first in the lowest byte.
#[inline(always)]
fn spread(value: u64) -> u64 {
    let halves = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (pairs - 10 * tens) << 8
}

/// Appends the first `count` digits of the word.
#[inline(always)]
fn push(digits: u64, count: usize, out: &mut Vec<u8>) {
    let end = out.len() + count;
    out.extend_from_slice(&(digits | ZEROS).to_le_bytes());
    out.truncate(end);
}

#[inline(always)]
pub(super) fn write_whole(value: u64, out: &mut Vec<u8>) {
    if value >= EIGHT_DIGITS {
        return write_large(value, out);
    }
    let digits = spread(value);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    push(digits >> (8 * zeros), 8 - zeros, out);
}

#[cold]
fn write_large(value: u64, out: &mut Vec<u8>) {
    write_whole(value / EIGHT_DIGITS, out);
    push(spread(value % EIGHT_DIGITS), 8, out);
}

/// The shortest digits that read back exactly, with the point and capital `E` that Part 21 demands.
#[inline]
pub(super) fn write_real(value: f64, out: &mut Vec<u8>) {
    // No two numbers of fifteen digits are the same float, so one that reads back is the shortest.
    const SCALE: u64 = 10 * EIGHT_DIGITS;
    let scaled = (value.abs() * SCALE as f64 + 0.5) as i64;
    if !(SCALE as i64 / 10_000..1_000_000 * SCALE as i64).contains(&scaled) && value != 0.0
        || scaled as f64 / SCALE as f64 != value.abs()
    {
        return write_any_real(value, out);
    }
    out.push(b'-');
    out.truncate(out.len() - usize::from(value.is_sign_positive()));
    write_whole(scaled as u64 / SCALE, out);
    let fraction = scaled as u64 % SCALE;
    let (tenths, rest) = ((fraction / EIGHT_DIGITS) as u8, spread(fraction % EIGHT_DIGITS));
    out.extend_from_slice(&[b'.', b'0' + tenths]);
    out.truncate(out.len() - usize::from(fraction == 0));
    push(rest, 8 - rest.leading_zeros() as usize / 8, out);
}

#[inline(never)]
fn write_any_real(value: f64, out: &mut Vec<u8>) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    let tail = text.len().saturating_sub(5);
    let Some(exponent) = text[tail..].iter().position(|&byte| byte == b'e').map(|at| tail + at) else {
        return out.extend_from_slice(if text.ends_with(b".0") { &text[..text.len() - 1] } else { text });
    };
    out.extend_from_slice(&text[..exponent]);
    out.extend_from_slice(if text.contains(&b'.') { b"E" } else { b".E" });
    out.extend(text[exponent + 1..].iter().filter(|&&byte| byte != b'+'));
}

#[test]
fn the_quick_ways_write_what_the_general_ones_do() {
    let text = |write: &dyn Fn(&mut Vec<u8>)| {
        let mut out = Vec::new();
        write(&mut out);
        String::from_utf8(out).unwrap()
    };
    let random = std::iter::successors(Some(1_u64), |it| Some(it.wrapping_mul(6_364_136_223_846_793_005) ^ 5));
    let edges = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
    for whole in edges.chain(random.zip(0..3000).map(|(bits, order)| bits >> (order % 64))) {
        assert_eq!(text(&|out| write_whole(whole, out)), whole.to_string());
        for real in (0..14).flat_map(|places| [1.0, -1.0].map(|sign| sign * whole as f64 / 10_f64.powi(places))) {
            assert_eq!(text(&|out| write_real(real, out)), text(&|out| write_any_real(real, out)));
        }
    }
}
