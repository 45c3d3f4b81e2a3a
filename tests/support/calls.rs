//! Puts one input through every one-shot call.
//!
//! Buffers that a call must fill are exactly sized heap blocks, so that a sanitizer sees overruns.

use std::mem::MaybeUninit;

use basewide::{Codec, DecodeError, DecodeErrorKind::*};

use super::model::{Fault, Outcome};

const UNTOUCHED: u8 = 0xA5;

pub(crate) fn fault_of(error: &DecodeError) -> Fault {
    let has_offset = !matches!(error.kind(), OutputTooSmall | LimitExceeded | WrongLength);
    (error.kind(), has_offset.then_some(error.offset()))
}

fn uninit(len: usize) -> Box<[MaybeUninit<u8>]> {
    Box::new_uninit_slice(len)
}

#[track_caller]
pub(crate) fn check_encode(codec: &Codec, bytes: &[u8], text: &[u8]) {
    let (bytes, text) = (&*Box::<[u8]>::from(bytes), str::from_utf8(text).unwrap());
    assert_eq!(codec.encode(bytes), text, "{codec:?}");
    assert_eq!(codec.encoded_len(bytes.len()), Some(text.len()));
    assert_eq!(codec.display(bytes).to_string(), text);
    assert_eq!(codec.encode_uninit(bytes, &mut uninit(text.len())).unwrap(), text);

    let mut appended = String::from("é");
    codec.encode_append(bytes, &mut appended);
    assert_eq!(appended.strip_prefix('é'), Some(text));

    let mut buffer = vec![UNTOUCHED; text.len() + 70];
    if let Some(too_few) = text.len().checked_sub(1) {
        assert!(codec.encode_slice(bytes, &mut buffer[..too_few]).is_err());
        assert!(buffer.iter().all(|&byte| byte == UNTOUCHED));
    }
    assert_eq!(codec.encode_slice(bytes, &mut buffer).unwrap(), text);
    assert_eq!(buffer[text.len()..], [UNTOUCHED; 70]);
}

#[track_caller]
pub(crate) fn check_decode(codec: &Codec, text: &[u8], expected: &Outcome) {
    let text = &*Box::<[u8]>::from(text);
    let decoded = codec.decode(text);
    assert_eq!(
        decoded.as_ref().map_err(fault_of),
        expected.fault.map_or(Ok(&expected.bytes), Err),
        "{codec:?} on {}",
        text.escape_ascii()
    );
    // From here on, errors are compared whole, so their messages agree too.
    let (decoded, len) = (decoded.as_deref(), expected.bytes.len());
    let same = |result: Result<&mut [u8], DecodeError>| assert_eq!(result.as_deref(), decoded);

    assert!(len <= codec.max_decoded_len(text.len()));
    assert_eq!(codec.validate(text).as_ref().copied(), decoded.map(<[u8]>::len));
    same(codec.decode_uninit(text, &mut uninit(len)));

    let mut appended = vec![UNTOUCHED];
    assert_eq!(codec.decode_append(text, &mut appended).as_ref().err(), decoded.err());
    assert_eq!(appended, [&[UNTOUCHED], decoded.unwrap_or(&[])].concat());

    let (mut roomy, mut in_place) = (vec![UNTOUCHED; text.len() + 70], Box::<[u8]>::from(text));
    same(codec.decode_slice(text, &mut roomy));
    same(codec.decode_in_place(&mut in_place));
    if decoded.is_ok() {
        assert!(roomy[len..].iter().all(|&byte| byte == UNTOUCHED), "a write past the result");
        assert_eq!(in_place[len..], text[len..]);
    }
    for too_few in [len / 2, len.saturating_sub(1)].into_iter().filter(|&room| room < len) {
        let error = codec.decode_uninit(text, &mut uninit(too_few)).unwrap_err();
        assert!(error.kind() == OutputTooSmall || Err(&error) == decoded, "{error}");
    }

    check_array::<0>(codec, text, decoded);
    check_array::<2>(codec, text, decoded);
    check_array::<32>(codec, text, decoded);
}

#[track_caller]
fn check_array<const N: usize>(codec: &Codec, text: &[u8], decoded: Result<&[u8], &DecodeError>) {
    let expected =
        decoded.map_err(fault_of).and_then(|bytes| bytes.try_into().or(Err((WrongLength, None))));
    assert_eq!(codec.decode_array::<N>(text).map_err(|error| fault_of(&error)), expected);
}
