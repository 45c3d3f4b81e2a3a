//! Reads a serde field from a format that does nothing with the text.

use std::fmt;
use std::hint::black_box;

use basewide::serde::Form;
use serde::de::IntoDeserializer;

/// It keeps no message, whose offset and foreign byte may show but would need an allocator.
#[derive(Debug)]
pub struct Refused;

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("refused")
    }
}

impl std::error::Error for Refused {}

impl serde::de::Error for Refused {
    fn custom<T: fmt::Display>(message: T) -> Self {
        black_box(message);
        Self
    }
}

#[inline(never)]
pub fn read<'de>(form: &Form, text: impl IntoDeserializer<'de, Refused>) {
    drop(black_box(form.deserialize::<Vec<u8>, _>(text.into_deserializer())));
}
