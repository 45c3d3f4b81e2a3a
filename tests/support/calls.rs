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

/// A check of some calls against the text that they must write.
pub(crate) type EncodeCheck = fn(&Codec, &[u8], &str);

pub(crate) const ENCODE_CHECKS: [EncodeCheck; 6] = [
    |codec, bytes, text| {
        assert_eq!(codec.encode(bytes), text, "{codec:?}");
        assert_eq!(codec.encoded_len(bytes.len()), Some(text.len()));
    },
    |codec, bytes, text| assert_eq!(codec.display(bytes).to_string(), text),
    |codec, bytes, text| {
        assert_eq!(codec.encode_uninit(bytes, &mut uninit(text.len())).unwrap(), text);
    },
    |codec, bytes, text| {
        assert_eq!(codec.secret().encode(bytes), text);
        assert_eq!(codec.secret().encoded_len(bytes.len()), Some(text.len()));
        assert_eq!(codec.secret().encode_slice(bytes, &mut vec![0; text.len()]).unwrap(), text);
    },
    |codec, bytes, text| {
        let mut appended = String::from("é");
        codec.encode_append(bytes, &mut appended);
        assert_eq!(appended.strip_prefix('é'), Some(text));
        let mut appended = vec![UNTOUCHED];
        codec.encode_append_vec(bytes, &mut appended);
        assert_eq!(appended.split_first(), Some((&UNTOUCHED, text.as_bytes())));
    },
    |codec, bytes, text| {
        let mut buffer = vec![UNTOUCHED; text.len() + 70];
        if let Some(too_few) = text.len().checked_sub(1) {
            assert!(codec.encode_slice(bytes, &mut buffer[..too_few]).is_err());
            assert!(buffer.iter().all(|&byte| byte == UNTOUCHED));
        }
        assert_eq!(codec.encode_slice(bytes, &mut buffer).unwrap(), text);
        assert_eq!(buffer[text.len()..], [UNTOUCHED; 70]);
    },
];

pub(crate) fn check_encode(codec: &Codec, bytes: &[u8], text: &[u8], checks: &[EncodeCheck]) {
    let (bytes, text) = (&*Box::<[u8]>::from(bytes), std::str::from_utf8(text).unwrap());
    checks.iter().for_each(|check| check(codec, bytes, text));
}

/// A check of some calls against what `decode` gave, and the count of the bytes before any fault.
/// Errors are compared whole, so their messages agree too.
pub(crate) type DecodeCheck = fn(&Codec, &[u8], Result<&[u8], &DecodeError>, usize);

pub(crate) const DECODE_CHECKS: [DecodeCheck; 10] = [
    |codec, text, decoded, len| {
        assert!(len <= codec.max_decoded_len(text.len()));
        assert_eq!(codec.validate(text).as_ref().copied(), decoded.map(<[u8]>::len));
    },
    |codec, text, decoded, len| {
        assert_eq!(codec.decode_uninit(text, &mut uninit(len)).as_deref(), decoded);
        for too_few in [len / 2, len.saturating_sub(1)].into_iter().filter(|&room| room < len) {
            let error = codec.decode_uninit(text, &mut uninit(too_few)).unwrap_err();
            assert!(error.kind() == OutputTooSmall || Err(&error) == decoded, "{error}");
        }
    },
    |codec, text, decoded, _| {
        let mut appended = vec![UNTOUCHED];
        assert_eq!(codec.decode_append(text, &mut appended).as_ref().err(), decoded.err());
        assert_eq!(appended, [&[UNTOUCHED], decoded.unwrap_or(&[])].concat());
    },
    |codec, text, decoded, len| {
        let mut roomy = vec![UNTOUCHED; text.len() + 70];
        assert_eq!(codec.decode_slice(text, &mut roomy).as_deref(), decoded);
        let is_untouched = roomy[len..].iter().all(|&byte| byte == UNTOUCHED);
        assert!(decoded.is_err() || is_untouched, "a write past the result");
    },
    |codec, text, decoded, len| {
        let mut in_place = Box::<[u8]>::from(text);
        assert_eq!(codec.decode_in_place(&mut in_place).as_deref(), decoded);
        assert!(decoded.is_err() || in_place[len..] == text[len..], "a write past the result");
    },
    |codec, text, decoded, _| check_leading(codec, text, decoded),
    |codec, text, decoded, _| check_secret(codec, text, decoded),
    |codec, text, decoded, _| check_array::<0>(codec, text, decoded),
    |codec, text, decoded, _| check_array::<2>(codec, text, decoded),
    |codec, text, decoded, _| check_array::<32>(codec, text, decoded),
];

#[track_caller]
pub(crate) fn check_decode(codec: &Codec, text: &[u8], expected: &Outcome, checks: &[DecodeCheck]) {
    let text = &*Box::<[u8]>::from(text);
    let decoded = codec.decode(text);
    assert_eq!(
        decoded.as_ref().map_err(fault_of),
        expected.fault.map_or(Ok(&expected.bytes), Err),
        "{codec:?} on {}",
        text.escape_ascii()
    );
    checks.iter().for_each(|check| check(codec, text, decoded.as_deref(), expected.bytes.len()));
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
fn check_secret(codec: &Codec, text: &[u8], decoded: Result<&[u8], &DecodeError>) {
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
