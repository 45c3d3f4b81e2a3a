//! A secret leaves no copy in freed memory.

use crate::CODECS;
use crate::allocator::{SECRET_BYTE, usage_of, watched};

#[test]
fn a_secret_is_allocated_once_and_not_freed_in_the_clear() {
    for codec in CODECS {
        let text = codec.encode([SECRET_BYTE; 3000]);
        assert_eq!(usage_of(|| codec.secret().encode([SECRET_BYTE; 3000])).allocations, 1);
        assert_eq!(usage_of(|| codec.secret().decode(&text)).allocations, 1);

        let faulty = text + "A";
        // The ordinary codec shows that a secret can be seen.
        for (is_secret, is_seen) in [(false, true), (true, false)] {
            let decode =
                || if is_secret { codec.secret().decode(&faulty) } else { codec.decode(&faulty) };
            assert_eq!(watched(|| decode().is_err()), (true, is_seen));
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_secret_field_leaves_no_copy() {
    use std::io;

    use basewide::Codec;
    use basewide::serde::Form;
    use serde::de::value::{Error, StrDeserializer, StringDeserializer};
    use zeroize::Zeroizing;

    type Key = Zeroizing<Vec<u8>>;

    /// Hands back every `Vec`, as an array does one of the wrong length.
    struct Refusing;
    impl TryFrom<Vec<u8>> for Refusing {
        type Error = Vec<u8>;

        fn try_from(bytes: Vec<u8>) -> Result<Self, Vec<u8>> {
            Err(bytes)
        }
    }
    impl AsRef<[u8]> for Refusing {
        fn as_ref(&self) -> &[u8] {
            &[]
        }
    }

    /// A `String`, which older compilers cannot make from a `Vec` by `try_from`.
    struct Utf8(String);
    impl TryFrom<Vec<u8>> for Utf8 {
        type Error = std::string::FromUtf8Error;

        fn try_from(bytes: Vec<u8>) -> Result<Self, Self::Error> {
            String::from_utf8(bytes).map(Self)
        }
    }
    impl AsRef<[u8]> for Utf8 {
        fn as_ref(&self) -> &[u8] {
            self.0.as_bytes()
        }
    }

    // In this alphabet 0x55 is `^^`, so the watched byte stands in the text as well as in its
    // bytes.
    let codec = Codec::new("01234^6789abcdef").with_skipped(b" ").with_limit(1000);
    let bytes: [u8; 1000] = std::array::from_fn(|at| if at % 16 < 8 { SECRET_BYTE } else { 0x55 });
    let too_long = [SECRET_BYTE; 1001];
    let text = codec.encode(bytes);
    let (faulty, compact) = (text.clone() + "*", Form::new(codec).compact());
    // This gives away its `Vec`, as `StringDeserializer` does its `String`.
    let owned = |bytes: &[u8]| OwnedBytes(bytes.to_vec());
    let (not_utf8, spaced) = (format!("{}ff", &text[..66]), format!("{}    ", &text[..66]));
    let roomy = || {
        let mut roomy = Vec::with_capacity(40);
        roomy.extend(&bytes[..33]);
        OwnedBytes(roomy)
    };
    let borrowed = StrDeserializer::<Error>::new;
    let sink = || serde_json::Serializer::new(io::sink());
    let calls: [(&dyn Fn(Form) -> bool, bool); 11] = [
        (&|form| form.serialize(&bytes, &mut sink()).is_ok(), true),
        (
            &|form| {
                form.serialize(&bytes, &mut serde_json::Serializer::new(&mut [0; 9][..])).is_ok()
            },
            false,
        ),
        (
            &|form| {
                form.deserialize::<Key, _>(StringDeserializer::<Error>::new(text.clone())).is_ok()
            },
            true,
        ),
        (
            &|form| {
                form.deserialize::<Key, _>(StringDeserializer::<Error>::new(faulty.clone())).is_ok()
            },
            false,
        ),
        (&|form| form.deserialize::<Key, _>(owned(text.as_bytes())).is_ok(), true),
        (&|form| form.compact().deserialize::<Key, _>(owned(&too_long)).is_ok(), false),
        // These types hand back the bytes that they refuse.
        (&|form| form.deserialize::<Refusing, _>(borrowed(&text[..66])).is_ok(), false),
        (&|form| form.deserialize::<Utf8, _>(borrowed(&not_utf8)).is_ok(), false),
        (&|form| form.compact().deserialize::<[u8; 32], _>(owned(&bytes[..33])).is_ok(), false),
        // A `Box` moves out of a `Vec` that has spare capacity.
        (
            &|form| form.deserialize::<Box<[u8]>, _>(borrowed(&spaced)).map(Zeroizing::new).is_ok(),
            true,
        ),
        (
            &|form| form.compact().deserialize::<Box<[u8]>, _>(roomy()).map(Zeroizing::new).is_ok(),
            true,
        ),
    ];
    for (at, (call, succeeds)) in calls.into_iter().enumerate() {
        // The ordinary form shows that a copy can be seen.
        for (form, is_seen) in [(Form::new(codec), true), (Form::new(codec).secret(), false)] {
            assert_eq!(watched(|| call(form)), (succeeds, is_seen), "call {at}");
        }
    }
    // The standard library's conversions to these types copy the bytes and free the `Vec`.
    fn check_copied<T: AsRef<[u8]> + TryFrom<Vec<u8>>>(codec: Codec, bytes: &[u8]) {
        let (text, form) = (codec.encode(bytes), Form::new(codec).compact().secret());
        let from_text = || form.deserialize::<T, _>(StrDeserializer::<Error>::new(&text));
        let from_bytes = || form.deserialize::<T, _>(OwnedBytes(bytes.to_vec()));
        for (field, is_seen) in [watched(from_text), watched(from_bytes)] {
            assert_eq!((field.unwrap().as_ref(), is_seen), (bytes, false));
        }
    }
    check_copied::<[u8; 0]>(codec, &[]);
    check_copied::<[u8; 8]>(codec, &bytes[..8]);
    check_copied::<[u8; 32]>(codec, &bytes[..32]);
    check_copied::<[u8; 57]>(codec, &bytes[..57]);
    check_copied::<[u8; 128]>(codec, &bytes[..128]);
    check_copied::<std::sync::Arc<[u8]>>(codec, &bytes);
    check_copied::<std::rc::Rc<[u8]>>(codec, &bytes);

    let raw = owned(&bytes);
    assert_eq!(usage_of(|| compact.secret().deserialize::<Key, _>(raw).unwrap()).allocations, 0);

    struct OwnedBytes(Vec<u8>);

    impl<'de> serde::Deserializer<'de> for OwnedBytes {
        type Error = Error;

        fn deserialize_any<V: serde::de::Visitor<'de>>(
            self,
            visitor: V,
        ) -> Result<V::Value, Error> {
            visitor.visit_byte_buf(self.0)
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }
}
