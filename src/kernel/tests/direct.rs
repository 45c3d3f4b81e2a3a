//! The kernels for arrays and short hex.

use super::*;
use crate::kernel::contract::INLINED_HEX;
use crate::kernel::{MAX_ARRAY, direct};

/// `text`, then that with each byte in turn at some place, and with some byte at each place.
fn with_faults(text: &[u8]) -> Vec<Vec<u8>> {
    let changed = |turn: usize| {
        let mut text = text.to_vec();
        let at = turn.checked_rem(text.len())?;
        text[at] = turn as u8;
        Some(text)
    };
    let faults = thinned(0..256).chain(thinned(128..=128 + text.len()));
    faults.filter_map(changed).chain([text.to_vec()]).collect()
}

fn expected(kernels: &Kernels, text: &[u8]) -> Option<Vec<u8>> {
    text.iter().all(|&byte| kernels.alphabet().is_symbol(byte)).then(|| truth(kernels, text))
}

/// Each way of writing letters, with each way of reading them.
fn standard_hex() -> [Kernels; 4] {
    [HEX, BASE16, HEX_STRICT, BASE16.with_either_case()].map(|codec| codec.format().kernels)
}

#[test]
fn arrays_match_the_scalar_kernel() {
    type Decode = fn(&Kernels, &[u8], &mut Bytes) -> bool;
    fn of_length<const N: usize>() -> (usize, Decode) {
        (N, |kernels, text, out| kernels.decode_array::<N, false>(text, out))
    }
    macro_rules! lengths {
        ($($len:literal)+) => { [$(of_length::<$len>()),+] };
    }
    for (len, decode) in lengths!(0 1 3 5 8 9 11 12 16 17 20 31 32 33 50 64 65) {
        for kernels in alphabets() {
            for text in with_faults(&symbols(&kernels, kernels.radix().symbols_for(len))) {
                let mut buffer = [UNTOUCHED; 2 * MAX_ARRAY];
                let (bytes, is_done) =
                    Bytes::refill(&mut buffer, |out| decode(&kernels, &text, out));
                let decoded = is_done.then(|| bytes.to_vec());
                assert_eq!(decoded, expected(&kernels, &text), "{kernels:?}");
                assert!(is_untouched(&buffer[len.max(MAX_ARRAY)..]));
            }
        }
    }
}

#[test]
fn inlined_hex_matches_the_scalar_kernel() {
    for (kernels, len) in standard_hex().iter().flat_map(|one| (0..40).map(move |len| (one, len))) {
        let applies = direct::EXISTS && INLINED_HEX.contains(&len);
        let (bytes, mut buffer) = (noise(len, len), vec![UNTOUCHED; 100]);
        let is_done = Text::refill(&mut buffer, |out| kernels.encode_inlined(&bytes, out)).1;
        let text = encode(&scalar(kernels), &bytes);
        let mut wanted = if applies { text.clone() } else { Vec::new() };
        wanted.resize(100, UNTOUCHED);
        assert_eq!((is_done, buffer), (applies, wanted), "{kernels:?}");

        for text in with_faults(&text) {
            let mut buffer = vec![UNTOUCHED; 100];
            let is_done = Bytes::refill(&mut buffer, |out| kernels.decode_inlined(&text, out)).1;
            let wanted = expected(kernels, &text).filter(|_| applies);
            assert_eq!(is_done, wanted.is_some(), "{}", text.escape_ascii());
            let mut wanted = wanted.unwrap_or_default();
            wanted.resize(100, UNTOUCHED);
            assert_eq!(buffer, wanted);
        }
    }
}

#[test]
fn an_alias_or_the_scalar_backend_rules_out_the_inlined_step() {
    for codec in [HEX.with_alias(b'O', b'0'), BASE16.with_alias(b'a', b'A')] {
        assert!(!codec.format().kernels.inlines_hex());
    }
    for backend in backends() {
        let kernels = HEX.with_backend(backend).format().kernels;
        assert_eq!(kernels.inlines_hex(), backend.name() != "scalar");
    }
}

#[test]
fn an_array_is_read_as_a_slice_is() {
    fn check<const N: usize>(codec: Codec, text: &[u8]) {
        let mut out = [0; 100];
        let slice = codec.decode_slice(text, &mut out).map(|bytes| bytes.to_vec());
        assert_eq!(codec.decode_array::<N>(text).map(Vec::from), slice, "{codec:?}");
        let secret = codec.secret().decode_array::<N>(text).map(Vec::from);
        assert_eq!(secret.map_err(|error| error.offset()), slice.map_err(|error| error.offset()));
    }
    let aliased = HEX.with_alias(b'O', b'0');
    let codecs = [HEX, HEX_0X, aliased, BASE64, BASE64_URL_NO_PAD, BASE32_NO_PAD];
    for codec in
        backends().into_iter().flat_map(|backend| codecs.map(|one| one.with_backend(backend)))
    {
        let mut out = [0; 100];
        let text = codec.encode_slice(noise(0, 32), &mut out).unwrap().as_bytes();
        // A change to the padding or the prefix can make a valid text of another length.
        for text in with_faults(text).iter().filter(|text| codec.validate(text).unwrap_or(32) == 32)
        {
            check::<32>(codec, text);
        }
    }
}
