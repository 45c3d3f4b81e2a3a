//! Puts one input through every one-shot call.
//!
//! Buffers that a call must fill are exactly sized heap blocks, so that a sanitizer sees overruns.

use std::mem::MaybeUninit;

use basewide::{Codec, DecodeError, DecodeErrorKind::*};

use super::model::{Fault, Outcome};

pub(super) const UNTOUCHED: u8 = 0xA5;

pub(crate) fn fault_of(error: &DecodeError) -> Fault {
    let has_offset = !matches!(error.kind(), OutputTooSmall | LimitExceeded | WrongLength);
    (error.kind(), has_offset.then_some(error.offset()))
}

fn uninit(len: usize) -> Box<[MaybeUninit<u8>]> {
    Box::new_uninit_slice(len)
}

#[track_caller]
pub(crate) fn check_encode(codec: &Codec, bytes: &[u8], text: &[u8]) {
    let (bytes, text) = (&*Box::<[u8]>::from(bytes), std::str::from_utf8(text).unwrap());
    assert_eq!(codec.encode(bytes), text, "{codec:?}");
    assert_eq!(codec.encoded_len(bytes.len()), Some(text.len()));
    assert_eq!(codec.display(bytes).to_string(), text);
    assert_eq!(codec.encode_uninit(bytes, &mut uninit(text.len())).unwrap(), text);

    assert_eq!(codec.secret().encode(bytes), text);
    assert_eq!(codec.secret().encoded_len(bytes.len()), Some(text.len()));
    assert_eq!(codec.secret().encode_slice(bytes, &mut vec![0; text.len()]).unwrap(), text);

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

    check_leading(codec, text, decoded);
    check_secret(codec, text, decoded);
    check_array::<0>(codec, text, decoded);
    check_array::<2>(codec, text, decoded);
    check_array::<32>(codec, text, decoded);
}

#[track_caller]
pub(crate) fn check_array<const N: usize>(
    codec: &Codec,
    text: &[u8],
    decoded: Result<&[u8], &DecodeError>,
) {
    let expected =
        decoded.map_err(fault_of).and_then(|bytes| bytes.try_into().or(Err((WrongLength, None))));
    assert_eq!(codec.decode_array::<N>(text).map_err(|error| fault_of(&error)), expected);
    assert_eq!(codec.secret().decode_array::<N>(text).map_err(|error| fault_of(&error)), expected);
}

#[track_caller]
fn check_leading(codec: &Codec, input: &[u8], whole: Result<&[u8], &DecodeError>) {
    let stop = whole.err().filter(|error| matches!(error.kind(), InvalidByte | InvalidPadding));
    let end = stop.map_or(input.len(), |error| error.offset() as usize);
    let expected = codec.decode(&input[..end]);
    let (bytes, expected) = (expected.clone().unwrap_or_default(), expected.map(|_| end));

    for room in [0, 7, input.len()] {
        let mut appended = Vec::with_capacity(1 + room);
        appended.push(UNTOUCHED);
        assert_eq!(
            codec.decode_leading(input, &mut appended),
            expected,
            "{codec:?} on {}",
            input.escape_ascii()
        );
        assert_eq!(appended[1..], bytes);
    }
    let mut roomy = vec![UNTOUCHED; input.len() + 70];
    let progress = codec.decode_leading_slice(input, &mut roomy);
    assert_eq!(progress.clone().map(|progress| progress.read()), expected);
    if let Ok(progress) = progress {
        assert!(progress.is_done() && roomy[..progress.written()] == bytes);
        assert!(
            roomy[bytes.len()..].iter().all(|&byte| byte == UNTOUCHED),
            "a write past the result"
        );
        assert_eq!(codec.decode_leading_slice(input, &mut vec![0; bytes.len()]), Ok(progress));
        if let Some(too_few) = bytes.len().checked_sub(1) {
            let error = codec.decode_leading_slice(input, &mut vec![0; too_few]).unwrap_err();
            assert_eq!(error.kind(), OutputTooSmall);
        }
    }
}

#[track_caller]
pub(crate) fn check_secret(codec: &Codec, text: &[u8], decoded: Result<&[u8], &DecodeError>) {
    let (secret, expected) = (codec.secret(), decoded.map_err(fault_of));
    assert_eq!(secret.decode(text).as_deref().map_err(fault_of), expected);
    assert_eq!(secret.max_decoded_len(text.len()), codec.max_decoded_len(text.len()));

    let mut roomy = vec![UNTOUCHED; text.len() + 70];
    let result = secret.decode_slice(text, &mut roomy).map(|bytes| bytes.to_vec());
    assert_eq!(result.as_deref().map_err(fault_of), expected);
    match (result, decoded) {
        (Err(error), Err(open)) => {
            assert!(roomy.iter().all(|byte| [0, UNTOUCHED].contains(byte)), "a copy is left");
            assert!(error.byte().is_none() || error == *open);
        }
        (_, bytes) => assert!(roomy[bytes.unwrap().len()..].iter().all(|&byte| byte == UNTOUCHED)),
    }
}
