//! The functions that read and write lines.

use super::*;
use crate::alphabet::Radix;
use crate::buffer::Separator;
use crate::kernel::MAX_ENDING;

fn any_width() -> impl Strategy<Value = usize> {
    prop_oneof![Just(64), Just(76), 1..40_usize, 1..300_usize, 250..700_usize]
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn lines_encode_as_scalar_does(
        kernels in any_kernels(),
        (width, left) in (any_width(), any::<usize>()),
        ending in vec_of(0..32_u8, 1..=Separator::MAX),
        (len, is_exact) in (0..1200_usize, any::<bool>()),
    ) {
        let (radix, bytes, left) = (kernels.radix(), noise(len, len), left % (width + 1));
        let symbols = encode(&scalar(&kernels), &bytes);
        let (all, separator) = (in_lines(&symbols, left, width, &ending), Separator::new(&ending).unwrap());
        for kernels in on_each_backend(kernels) {
            let mut lines = Lines { width, ending: &separator, left };
            let mut buffer = vec![UNTOUCHED; all.len() + 200];
            let room = if is_exact { all.len() } else { buffer.len() };
            let (text, ()) = Text::refill(&mut buffer[..room], |out| kernels.encode_lines::<false>(&mut lines, &bytes, out));
            let done = radix.symbols_for(len);
            prop_assert_eq!(&*text, &all);
            prop_assert_eq!(lines.left, left.checked_sub(done).unwrap_or_else(|| (width - (done - left) % width) % width));
            prop_assert!(is_untouched(&buffer[all.len()..]));

            let mut secret = vec![UNTOUCHED; buffer.len()];
            lines.left = left;
            Text::refill(&mut secret[..room], |out| kernels.encode_lines::<true>(&mut lines, &bytes, out));
            prop_assert_eq!(secret, buffer);
        }
    }

    #[test]
    fn rare_gaps_are_found_without_leaving_the_loop(kernels in any_kernels(), gaps in vec_of(0..1024_usize, 1..8), burst in 1..=2_usize) {
        let symbols = symbols(&kernels, 2048 * (gaps.len() + 1));
        let mut text = symbols.clone();
        for (stretch, at) in gaps.into_iter().enumerate().rev() {
            // In hex, a gap within a group is the driver's to judge.
            let at = if kernels.radix().bits() == 4 { at & !1 } else { at };
            text.splice(2048 * stretch + at..2048 * stretch + at, vec![b'\n'; burst]);
        }
        for kernels in on_each_backend(kernels) {
            let (mut lines, mut buffer) = (Lines { width: 1 << 20, ending: &b"\r"[..], left: 1 << 20 }, vec![0; text.len()]);
            let (bytes, read) = Bytes::refill(&mut buffer, |out| kernels.decode_lines::<false>(&mut lines, &text, out));
            prop_assert!(text.len() - read < 2 * MAX_STEP, "it gave up early");
            prop_assert_eq!(&*bytes, truth(&kernels, &symbols[..symbols.len() - (text.len() - read)]));
        }
    }

    #[test]
    fn lines_decode_as_scalar_does(
        kernels in any_kernels(),
        (width, left) in (any_width(), 0..400_usize),
        ending in prop_oneof![vec_of(0..32_u8, 1..3), vec_of(0..32_u8, 1..=MAX_ENDING)],
        (len, room) in (0..1600_usize, 0..1600_usize),
        damage in any::<Option<usize>>(),
    ) {
        let (radix, symbols) = (kernels.radix(), symbols(&kernels, len));
        let mut text = in_lines(&symbols, left, width, &ending);
        let mut good = text.len();
        if let (Some(at), 1..) = (damage, len) {
            good = at % text.len();
            text[good] = b'=';
        }
        let symbols_before = |at: usize| text[..at].iter().filter(|&&byte| byte >= 32).count();
        let truth = truth(&kernels, &symbols[..symbols_before(good)]);
        for kernels in on_each_backend(kernels) {
            let mut lines = Lines { width, ending: &ending[..], left };
            let mut buffer = vec![UNTOUCHED; room + 64];
            let (bytes, read) = Bytes::refill(&mut buffer[..room], |out| kernels.decode_lines::<false>(&mut lines, &text, out));
            let written = bytes.len();
            prop_assert!(read <= good && radix.odd_symbols(symbols_before(read)) == 0);
            prop_assert_eq!(written, radix.bytes_in(symbols_before(read)));
            prop_assert_eq!(&buffer[..written], &truth[..written]);
            prop_assert!(is_untouched(&buffer[written..]));
            let may_decline = width < MAX_STEP / 2;
            prop_assert!(truth.len().min(room) - written < 3 * MAX_STEP || may_decline, "it gave up early");

            let is_regular = damage.is_none() && left <= width && !may_decline;
            if is_regular && room >= truth.len() && len > 6 * MAX_STEP {
                // Only an ending that is too near the end to be checked stops it sooner.
                prop_assert!(len - symbols_before(read) < 2 * Radix::MAX_GROUP_SYMBOLS, "it left a tail");
                prop_assert_eq!((symbols_before(read) + lines.left) % width, left % width);
            }
        }
    }

    /// The last batch is placed by the shape that it is told of, and so must check all of that.
    #[test]
    fn lines_of_another_shape_give_only_true_bytes(
        kernels in any_kernels(),
        (width, left, told_left) in (any_width(), 0..300_usize, any::<Option<u8>>()),
        (len, gap) in (100..900_usize, 1..=3_usize),
        changes in vec_of((0..300_usize, any::<bool>()), 0..3),
    ) {
        let (symbols, ending) = (symbols(&kernels, len), vec![b'\n'; gap]);
        let mut text = in_lines(&symbols, left, width, &ending);
        for (from_end, is_added) in changes {
            let at = text.len().saturating_sub(from_end);
            if is_added {
                text.splice(at..at, ending.clone());
            } else if let Some(found) = text[at..].iter().position(|&byte| byte == b'\n') {
                text.drain(at + found..text.len().min(at + found + gap));
            }
        }
        for kernels in on_each_backend(kernels) {
            let mut lines = Lines { width, ending: &ending[..], left: told_left.map_or(left, usize::from) };
            let mut buffer = vec![UNTOUCHED; len];
            let (bytes, read) = Bytes::refill(&mut buffer, |out| kernels.decode_lines::<false>(&mut lines, &text, out));
            let kept: Vec<u8> = text[..read].iter().copied().filter(|&byte| byte != b'\n').collect();
            prop_assert_eq!(kernels.radix().odd_symbols(kept.len()), 0);
            prop_assert_eq!(&*bytes, truth(&kernels, &kept));
        }
    }
}
