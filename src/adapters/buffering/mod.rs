//! The buffering behind the readers and writers, for blocking and asynchronous I/O alike.
//!
//! [`ReaderCore`] and [`WriterCore`] are written once, against a source or a sink that may return
//! `Pending`. A blocking source or sink just never does. A core's state is up to date whenever it
//! calls its source or sink, so an error, a `Pending` or a cancellation loses nothing. The buffers
//! grow with the traffic, and large ones are freed when the traffic pauses.

mod buffer;
mod coder;
mod reader;
mod writer;

pub(super) use coder::{Coder, Decoding, Encoding};
pub(super) use reader::ReaderCore;
pub(super) use writer::{Sink, WriterCore};

/// Gives an adapter its accessors and its `Debug`, from the ways to what it wraps.
macro_rules! accessors {
    ($adapter:ident<$inner:ident>, $noun:literal, $($field:ident).+) => {
        accessors!($adapter<$inner: Sized>, $noun, |this| &this.$($field).+, &mut this.$($field).+);
    };
    (
        $adapter:ident<$inner:ident: $bound:ident>,
        $noun:literal,
        |$this:ident| $get:expr,
        $get_mut:expr
    ) => {
        impl<$inner: $bound> $adapter<$inner> {
            #[doc = concat!("The inner ", $noun, ".")]
            pub fn get_ref(&self) -> &$inner {
                let $this = self;
                $get
            }

            #[doc = concat!("The inner ", $noun, ". Using it bypasses the adapter's buffer.")]
            pub fn get_mut(&mut self) -> &mut $inner {
                let $this = self;
                $get_mut
            }
        }

        impl<$inner: $bound + core::fmt::Debug> core::fmt::Debug for $adapter<$inner> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let name = stringify!($adapter);
                f.debug_struct(name).field("inner", self.get_ref()).finish_non_exhaustive()
            }
        }
    };
}
pub(super) use accessors;
