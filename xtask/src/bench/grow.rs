//! Makes a large model from a small one, by repeating its instances under higher numbers.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};

pub fn grow(small: &Path, large: &Path, copies: u64) -> Result<()> {
    let text = std::fs::read(small).with_context(|| format!("cannot read {}", small.display()))?;
    let start = text.windows(5).position(|word| word == b"DATA;").context("the model has no DATA section")? + 5;
    let end = text
        .windows(7)
        .rposition(|word| word == b"ENDSEC;")
        .filter(|&end| end > start)
        .context("its DATA section has no end")?;
    let (mut pieces, mut copied, mut position, mut in_string) = (Vec::new(), start, start, false);
    while position < end {
        in_string ^= text[position] == b'\'';
        let digits = if text[position] == b'#' && !in_string {
            text[position + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count()
        } else {
            0
        };
        position += 1 + digits;
        if digits > 0 {
            pieces.push((
                &text[copied..position - digits],
                std::str::from_utf8(&text[position - digits..position])?.parse::<u64>()?,
            ));
            copied = position;
        }
    }
    let stride = pieces.iter().map(|&(_, number)| number).max().unwrap_or(0);
    let mut out = BufWriter::new(File::create(large)?);
    out.write_all(&text[..start])?;
    for copy in 0..copies {
        pieces.iter().try_for_each(|(before, number)| {
            out.write_all(before).and_then(|()| write!(out, "{}", number + copy * stride))
        })?;
        out.write_all(&text[copied..end])?;
    }
    out.write_all(&text[end..])?;
    Ok(out.into_inner()?.sync_all()?)
}

#[test]
fn each_copy_refers_only_to_itself() {
    let folder = tempfile::tempdir().unwrap();
    let (small, large) = (folder.path().join("small"), folder.path().join("large"));
    std::fs::write(&small, "ENDSEC;DATA;#1=A('#1');#2=B(#1);ENDSEC;").unwrap();
    grow(&small, &large, 2).unwrap();
    assert_eq!(std::fs::read_to_string(large).unwrap(), "ENDSEC;DATA;#1=A('#1');#2=B(#1);#3=A('#1');#4=B(#3);ENDSEC;");
}
