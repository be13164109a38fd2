//! A canvas as a PNG image inside SVG.
//!
//! Repeating the pixel before or the row above is all the compression that flat colours need. The crates
//! that do more allocate in a way that would abort the host.

use super::canvas::Canvas;
use super::colours::palette;
use crate::io::write::sink::Sink;
use crate::{Result, memory};

/// The lengths that deflate can repeat.
const REPEATS: (usize, usize) = (3, 257);

/// Puts the canvas at `corner`, with `fineness` of its pixels to one of the picture's.
pub(super) fn embed(
    svg: &mut Sink,
    canvas: &Canvas,
    [x, y]: [f64; 2],
    fineness: f64,
) -> Result<()> {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let [width, height] = canvas.size.map(|side| side as f64 / fineness);
    svg.put(format_args!(
        "<image xmlns:xlink=\"http://www.w3.org/1999/xlink\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.2}\" \
         height=\"{height:.2}\" xlink:href=\"data:image/png;base64,"
    ));
    for group in file(canvas)?.chunks(3) {
        let bits =
            (0..3).fold(0, |bits, k| bits << 8 | usize::from(group.get(k).copied().unwrap_or(0)));
        svg.put_bytes(
            &[0, 1, 2, 3]
                .map(|k| if k <= group.len() { DIGITS[bits >> (18 - 6 * k) & 63] } else { b'=' }),
        );
    }
    svg.put("\"/>\n");
    Ok(())
}

fn file(canvas: &Canvas) -> Result<Vec<u8>> {
    let [width, height] = canvas.size;
    // Each row starts with its filter, which is none.
    let mut rows = memory::with_capacity((width + 1) * height)?;
    canvas.colours.chunks(width).for_each(|row| rows.extend([0].iter().chain(row)));
    // Eight bits that index a palette.
    let header =
        [&(width as u32).to_be_bytes()[..], &(height as u32).to_be_bytes(), &[8, 3, 0, 0, 0]]
            .concat();
    let mut file = Sink::default();
    file.put_bytes(b"\x89PNG\r\n\x1a\n");
    for (name, content) in [
        (b"IHDR", header),
        (b"PLTE", palette()),
        (b"IDAT", zlib(&rows, width + 1)?),
        (b"IEND", Vec::new()),
    ] {
        let checksum = crc(name.iter().chain(&content));
        for part in
            [&(content.len() as u32).to_be_bytes(), name, &content[..], &checksum.to_be_bytes()]
        {
            file.put_bytes(part);
        }
    }
    file.finish()
}

fn crc<'a>(bytes: impl Iterator<Item = &'a u8>) -> u32 {
    let shifted = |sum: u32, _| (sum >> 1) ^ (0xedb8_8320 * (sum & 1));
    !bytes.fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shifted))
}

/// One block in deflate's fixed codes (RFC 1950 and 1951), of rows that are `stride` bytes apart.
fn zlib(bytes: &[u8], stride: usize) -> Result<Vec<u8>> {
    let (mut bits, mut at) = (Bits::default(), 0);
    bits.sink.put_bytes(&[0x78, 0x01]);
    bits.put(0b011, 3);
    while at < bytes.len() {
        let repeat = |back: usize| {
            let earlier = at.checked_sub(back).map_or(&[][..], |from| &bytes[from..]);
            (
                bytes[at..].iter().zip(earlier).take(REPEATS.1).take_while(|(a, b)| a == b).count(),
                back,
            )
        };
        let (near, above) = (repeat(1), repeat(stride));
        let (length, back) = if above.0 > near.0 + 1 { above } else { near };
        if length < REPEATS.0 {
            bits.symbol(bytes[at].into());
            at += 1;
            continue;
        }
        let (class, rest, count) = classified(length - REPEATS.0, 2);
        bits.symbol(257 + class);
        bits.put(rest, count);
        let (class, rest, count) = classified(back - 1, 1);
        bits.code(class, 5);
        bits.put(rest, count);
        at += length;
    }
    bits.symbol(256);
    bits.put(0, 7);
    let (low, high) = bytes.iter().fold((1, 0), |(low, high), &byte| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    });
    bits.sink.put_bytes(&(high << 16 | low).to_be_bytes());
    bits.sink.finish()
}

/// A length or a distance as deflate has it, with `2^kept` classes to each doubling: its class, what is
/// left over, and how many bits that takes.
fn classified(value: usize, kept: u32) -> (u32, u32, u32) {
    let value = value as u32;
    let count = value.max(1).ilog2().saturating_sub(kept);
    ((count << kept) + (value >> count), value & ((1 << count) - 1), count)
}

#[derive(Default)]
struct Bits {
    sink: Sink,
    waiting: u32,
    count: u32,
}

impl Bits {
    /// The lowest bit goes first.
    fn put(&mut self, value: u32, count: u32) {
        (self.waiting, self.count) = (self.waiting | value << self.count, self.count + count);
        while self.count >= 8 {
            self.sink.put_bytes(&[self.waiting as u8]);
            (self.waiting, self.count) = (self.waiting >> 8, self.count - 8);
        }
    }

    /// The highest bit goes first.
    fn code(&mut self, value: u32, count: u32) {
        self.put(value.reverse_bits() >> (32 - count), count);
    }

    fn symbol(&mut self, symbol: u32) {
        match symbol {
            0..144 => self.code(0x30 + symbol, 8),
            144..256 => self.code(0x190 + symbol - 144, 9),
            256..280 => self.code(symbol - 256, 7),
            _ => self.code(0xc0 + symbol - 280, 8),
        }
    }
}
