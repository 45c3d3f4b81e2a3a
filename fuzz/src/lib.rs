//! Turns a fuzzer's input into a codec and a case, and checks those with the test suite's own code.

#[path = "../../tests/support/mod.rs"]
mod support;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use basewide::{Backend, Codec, Padding, TrailingBits};
use support::spec::Spec;
use support::{calls, streams};

pub struct Case<'a> {
    spec: Spec,
    /// Of the pieces of a stream.
    sizes: Vec<usize>,
    shape: u8,
    data: &'a [u8],
}

impl<'a> Case<'a> {
    pub fn new(input: &'a [u8]) -> Option<Self> {
        let (choices, rest) = input.split_first_chunk()?;
        let ([shape, sizes @ ..], data) = rest.split_first_chunk::<5>()?;
        let sizes = sizes.iter().map(|&size| usize::from(size % 32) << (size / 32)).collect();
        Some(Self { spec: Spec::chosen_by(*choices), sizes, shape: *shape, data })
    }

    fn on_each_backend(&self) -> impl Iterator<Item = Codec> {
        let codec = self.spec.codec();
        Backend::available().map(move |backend| codec.with_backend(backend))
    }

    /// The data, sometimes repeated, so that short input reaches the long paths too.
    fn bytes(&self) -> Vec<u8> {
        self.data.repeat(if self.shape < 224 { 1 } else { 1 + 5000 / (self.data.len() + 20) })
    }

    /// The data as it is, as mostly symbols, or as edits to valid text.
    fn text(&self) -> Vec<u8> {
        let (spec, bytes) = (&self.spec, self.bytes());
        let symbol = |byte: u8| spec.symbols[usize::from(byte) % spec.symbols.len()];
        let others = b"=\n\r -_\0\xFF";
        match self.shape % 3 {
            0 => bytes,
            1 => bytes
                .iter()
                .map(|&byte| others.get(usize::from(!byte)).copied().unwrap_or(symbol(byte)))
                .collect(),
            _ => {
                let edits = self.data.as_chunks().0.iter().take(usize::from(self.shape / 3 % 5));
                let edits: Vec<_> = edits
                    .map(|&[a, b, change, byte]| (u16::from_le_bytes([a, b]), change, byte))
                    .collect();
                spec.damaged_text(&bytes, &edits)
            }
        }
    }

    pub fn round_trip(&self) {
        let bytes = self.bytes();
        let text = self.spec.encode(&bytes);
        let expected = self.spec.decode(&text);
        assert!(
            expected.bytes == bytes || self.spec.limit.is_some_and(|limit| limit < bytes.len())
        );
        for codec in self.on_each_backend() {
            calls::check_encode(&codec, &bytes, &text);
            calls::check_decode(&codec, &text, &expected);
        }
    }

    pub fn any_text(&self) {
        let text = self.text();
        let expected = self.spec.decode(&text);
        self.on_each_backend().for_each(|codec| calls::check_decode(&codec, &text, &expected));
    }

    pub fn streams(&self) {
        let (bytes, text) = (self.bytes(), self.text());
        let (encoded, decoded) = (self.spec.encode(&bytes), self.spec.decode(&text));
        for codec in self.on_each_backend() {
            streams::check_encode(&codec, &bytes, &encoded, &self.sizes);
            streams::check_decode(&codec, &text, &decoded, &self.sizes);
        }
    }

    pub fn secrets(&self) {
        let (bytes, text) = (self.bytes(), self.text());
        for codec in self.on_each_backend() {
            assert_eq!(codec.secret().encode(&bytes), codec.encode(&bytes));
            calls::check_secret(&codec, &text, codec.decode(&text).as_deref());
        }
    }

    /// Compares bytes, and whether text is valid. The crates blame different places.
    pub fn other_crates(mut self) {
        let spec = &mut self.spec;
        (spec.wrap, spec.final_ending, spec.limit, spec.skips_foreign) = (None, None, None, false);
        (spec.skipped, spec.aliases, spec.either_case) = (Vec::new(), Vec::new(), false);
        (spec.separator, spec.prefix, spec.pad) = (None, None, b'=');
        if spec.trailing_bits == TrailingBits::Dropped {
            spec.trailing_bits = TrailingBits::Ignored;
        }
        let pads = spec.symbols.len() > 16 && spec.padding != Padding::Forbidden;
        spec.padding = if pads { Padding::Required } else { Padding::Forbidden };

        let (bytes, text, codec) = (self.bytes(), self.text(), self.spec.codec());
        let (encoded, decoded) = (codec.encode(&bytes), codec.decode(&text).ok());
        let symbols = std::str::from_utf8(&self.spec.symbols).unwrap();
        let checks_bits = self.spec.trailing_bits == TrailingBits::Rejected;

        let mut specification = data_encoding::Specification::new();
        specification.symbols = symbols.into();
        specification.padding = pads.then_some('=');
        specification.check_trailing_bits = checks_bits;
        let encoding = specification.encoding().unwrap();
        assert_eq!(encoding.encode(&bytes), encoded);
        // data-encoding also reads concatenated blocks.
        if !text.windows(2).any(|pair| pair[0] == b'=' && pair[1] != b'=') {
            assert_eq!(encoding.decode(&text).ok(), decoded);
        }

        if let Ok(alphabet) = base64::alphabet::Alphabet::new(symbols) {
            let mode = if pads {
                DecodePaddingMode::RequireCanonical
            } else {
                DecodePaddingMode::RequireNone
            };
            let config = GeneralPurposeConfig::new()
                .with_encode_padding(pads)
                .with_decode_padding_mode(mode)
                .with_decode_allow_trailing_bits(!checks_bits);
            let engine = GeneralPurpose::new(&alphabet, config);
            assert_eq!((engine.encode(&bytes), engine.decode(&text).ok()), (encoded, decoded));
        }
    }
}
