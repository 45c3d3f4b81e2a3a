//! The buffering behind the readers and writers, for blocking and asynchronous I/O alike.
//!
//! A flow is given a source or a sink that may return `Pending`. All of its state is up to date
//! whenever it calls that, so an error, a `Pending` or a cancellation loses nothing. Its buffers
//! grow with the traffic, and large ones are freed when that pauses.

mod buffer;
mod coder;
mod inflow;
mod outflow;

pub(super) use coder::{Coder, Decoding, Encoding};
pub(super) use inflow::Inflow;
pub(super) use outflow::{Outflow, Sink};

/// Gives an adapter its accessors and its `Debug`, from the ways to what it wraps.
macro_rules! accessors {
    ($adapter:ident<$inner:ident>, $noun:literal) => {
        accessors!($adapter<$inner: Sized>, $noun, |this| &this.inner, &mut this.inner);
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
