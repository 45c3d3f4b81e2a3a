//! Puts each buffer against memory that traps, so that any access past it ends the run.

#![cfg(any(unix, target_arch = "wasm32"))]

use basewide::{BASE32, BASE64, BASE64_FORGIVING, ByteColumn, Codec, HEX_0X, LineEnding};

use crate::config::{noise, thinned};
use crate::on_each_backend;
use crate::support::columns::{Column, Layout, check_calls};
use crate::support::spec::presets;

/// A multiple of every system's page.
const PAGE: usize = 1 << 16;

/// A page with a trap on either side.
#[cfg(unix)]
fn guarded_page() -> &'static mut [u8] {
    unsafe extern "C" {
        fn mprotect(start: *mut u8, len: usize, protection: i32) -> i32;
    }
    const NO_ACCESS: i32 = 0;

    let memory = vec![0; 4 * PAGE].leak();
    let aligned = memory.as_ptr().align_offset(PAGE);
    let (before, rest) = memory[aligned..].split_at_mut(PAGE);
    let (page, after) = rest.split_at_mut(PAGE);
    for guard in [before, after] {
        // SAFETY: the page is aligned and leaked, and is never used again.
        assert_eq!(unsafe { mprotect(guard.as_mut_ptr(), PAGE, NO_ACCESS) }, 0);
    }
    page
}

/// WebAssembly traps only past the end of memory, so this is guarded until memory grows again.
#[cfg(target_arch = "wasm32")]
fn guarded_page() -> &'static mut [u8] {
    // Freeing this leaves the allocator enough never to grow.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(64 * PAGE)));
    let index = std::arch::wasm32::memory_grow::<0>(1);
    assert_ne!(index, usize::MAX);
    // SAFETY: the page is new and zeroed, and nothing else knows of it.
    unsafe { std::slice::from_raw_parts_mut((index * PAGE) as *mut u8, PAGE) }
}

/// Calls `check` with a copy of `content` at the start of `page`, and at its end.
fn at_both_ends(page: &mut [u8], content: &[u8], mut check: impl FnMut(&mut [u8])) {
    for start in [0, PAGE - content.len()] {
        let buffer = &mut page[start..][..content.len()];
        buffer.copy_from_slice(content);
        check(buffer);
    }
}

fn check_decode(page: &mut [u8], codec: &Codec, text: &[u8]) {
    let expected = codec.decode(text);
    let mut out = vec![0; expected.as_ref().map_or(codec.max_decoded_len(text.len()), Vec::len)];
    let (expected, leading) = (expected.as_deref(), codec.decode_leading_slice(text, &mut out));
    at_both_ends(page, &out, |out| assert_eq!(codec.decode_slice(text, out).as_deref(), expected));
    at_both_ends(page, text, |text| {
        assert_eq!(codec.decode_slice(&*text, &mut out).as_deref(), expected);
        assert_eq!(codec.validate(&*text).is_ok(), expected.is_ok());
        assert_eq!(codec.secret().decode_slice(&*text, &mut out).is_ok(), expected.is_ok());
        assert_eq!(codec.decode_leading_slice(&*text, &mut out), leading);
        assert_eq!(codec.decode_in_place(text).as_deref(), expected);
    });
}

#[test]
fn nothing_outside_a_slice_is_touched() {
    let page = guarded_page();
    let wrapped = presets()
        .into_iter()
        .flat_map(|(_, codec, _)| [codec, codec.with_wrap(40, LineEnding::Lf)]);
    let others = [
        BASE64.with_wrap(70, LineEnding::CrLf),
        BASE64.with_separator(52, "\n               "),
        BASE64.with_separator(3, "\n        "),
    ];
    for preset in wrapped.chain(others) {
        for len in thinned(0..520) {
            let bytes = noise(len, len);
            let text = preset.encode(&bytes);
            let mut out = vec![0; text.len()];
            for codec in on_each_backend(&preset) {
                at_both_ends(page, &out, |out| {
                    assert_eq!(*codec.encode_slice(&bytes, out).unwrap(), text)
                });
                at_both_ends(page, &bytes, |bytes| {
                    assert_eq!(*codec.encode_slice(bytes, &mut out).unwrap(), text)
                });
                check_decode(page, &codec, text.as_bytes());
                // Where line breaks are skipped, these are sparse. Elsewhere they are faults.
                check_decode(page, &codec, text.replace('B', "\nB").as_bytes());
            }
        }
    }
}

/// An array's kernel loads whole vectors, and must place them within the text.
#[test]
fn nothing_outside_the_text_of_an_array_is_read() {
    let page = guarded_page();
    for (len, check) in crate::arrays::LENGTHS {
        for (_, preset, _) in thinned(presets()) {
            for bytes in [len - 1, len, len + 1].map(|len| noise(len, len)) {
                let text = preset.encode(&bytes);
                for codec in on_each_backend(&preset) {
                    at_both_ends(page, text.as_bytes(), |text| check(&codec, text, Ok(&bytes)));
                }
            }
        }
    }
}

/// Unlike a whole text, a piece may end in or just after a line's ending.
#[test]
fn a_piece_of_lines_is_cut_anywhere() {
    let (page, bytes) = (guarded_page(), noise(0, 1000));
    for (width, ending) in [(76, "\r\n"), (64, "\n"), (33, "\n"), (70, "\n           ")] {
        for codec in on_each_backend(&BASE64.with_separator(width, ending)) {
            let text = codec.encode(&bytes).into_bytes();
            for end in thinned(500..900) {
                at_both_ends(page, &text[301..end], |piece| {
                    let (mut decoder, mut out) = (codec.decoder(), Vec::with_capacity(bytes.len()));
                    for piece in [&text[..301], piece, &text[end..]] {
                        decoder.push(piece, &mut out).unwrap();
                    }
                    decoder.finish(&mut out).unwrap();
                    assert_eq!(out, bytes);
                });
            }
        }
    }
}

/// A length that is worked out by subtracting the padding can underflow into a huge store mask.
#[test]
fn padding_after_whole_vectors() {
    let page = guarded_page();
    for symbols in [0, 16, 32, 64, 128, 256, 512] {
        for trailer in ["=", "==", "====", " =", "=\n", "A="] {
            let text = "A".repeat(symbols) + trailer;
            for codec in [BASE64, BASE64_FORGIVING].iter().flat_map(on_each_backend) {
                assert!(codec.decode(&text).is_err());
                check_decode(page, &codec, text.as_bytes());
            }
        }
    }
}

/// A block reads past its row, but must not read past a slice.
#[test]
fn no_slice_of_a_column_is_read_past() {
    let page = guarded_page();
    let codecs = [BASE64, BASE32, basewide::HEX, HEX_0X];
    let shapes = [0, 1, 5, 9, 16, 33, 100, 190].into_iter().flat_map(|len| [(len, 17), (len, 40)]);
    for (preset, (len, count)) in
        thinned(shapes.flat_map(|shape| codecs.map(|codec| (codec, shape))))
    {
        let rows: Vec<_> =
            (0..count).map(|at| (preset.encode(noise(at, len)).into_bytes(), at == 3)).collect();
        let expected: Vec<_> =
            rows.iter().map(|(row, is_null)| (!is_null).then_some(&row[..])).collect();
        let Column { layout: Layout::Views { views, buffers }, validity: Some((bitmap, _)) } =
            Column::of(&rows, 2)
        else {
            unreachable!()
        };
        let (width, values) =
            (rows[0].0.len(), rows.iter().flat_map(|row| row.0.clone()).collect::<Vec<_>>());
        let offsets: Vec<u32> = (0..=count).map(|at| (at * width) as u32).collect();
        for codec in on_each_backend(&preset) {
            let check = |column: ByteColumn, bitmap: &[u8]| {
                check_calls::<i32>(&codec, column.with_validity(bitmap, 0), Some(&expected), 8);
            };
            at_both_ends(page, &values, |values| {
                check(ByteColumn::from_fixed(values, width, count), &bitmap)
            });
            at_both_ends(page, &values, |values| {
                check(ByteColumn::from_offsets(values, &offsets), &bitmap)
            });
            at_both_ends(page, &views, |views| {
                check(ByteColumn::from_views(views, &[&buffers[0]]), &bitmap)
            });
            at_both_ends(page, &buffers[0], |buffer| {
                check(ByteColumn::from_views(&views, &[buffer]), &bitmap)
            });
            at_both_ends(page, &bitmap, |bitmap| {
                check(ByteColumn::from_fixed(&values, width, count), bitmap)
            });
            let bytes: Vec<u8> = offsets.iter().flat_map(|offset| offset.to_ne_bytes()).collect();
            at_both_ends(page, &bytes, |bytes| {
                // SAFETY: any bits are a valid integer.
                check(
                    ByteColumn::from_offsets(&values, unsafe { bytes.align_to::<u32>().1 }),
                    &bitmap,
                );
            });
        }
    }
}
