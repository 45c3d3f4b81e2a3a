//! The buffering behind the readers and writers, for blocking and asynchronous I/O alike.
//!
//! A flow is given a source or a sink that may return `Pending`. All of its state is up to date
//! whenever it calls that, so an error, a `Pending` or a cancellation loses nothing. Its buffers
//! grow with the traffic, and large ones are freed when that pauses.

mod coder;
mod inflow;
mod outflow;

pub(super) use coder::{Coder, Decoding, Encoding};
pub(super) use inflow::Inflow;
pub(super) use outflow::{Outflow, Sink};

use core::ops::Deref;
use std::boxed::Box;
use std::io;
use std::vec::Vec;

use crate::codec::Codec;
use crate::format::Format;

/// An adapter's own format. It lies elsewhere, since copying it at each move of the adapter costs
/// more than a small message does.
enum KeptFormat {
    Preset(&'static Format),
    Copied(Box<Format>),
}

impl KeptFormat {
    #[inline(always)]
    fn of(codec: &Codec) -> Self {
        match codec.lasting_format() {
            Some(format) => Self::Preset(format),
            None => Self::Copied(Box::new(*codec.format())),
        }
    }
}

impl Deref for KeptFormat {
    type Target = Format;

    #[inline(always)]
    fn deref(&self) -> &Format {
        match self {
            Self::Preset(format) => format,
            Self::Copied(format) => format,
        }
    }
}

/// Large enough to make system calls few, and small enough to stay in cache.
const MAX_BUFFER: usize = 32 * 1024;

/// With a format, a buffer of this size is under 2 KiB.
const SMALL_BUFFER: usize = 2040 - size_of::<Format>();

/// The most that an idle `Flow` keeps, so that it is under 2 KiB even if it is boxed.
const fn idle_buffer<Flow>() -> usize {
    // Some is left for what the adapter wraps.
    SMALL_BUFFER - size_of::<Flow>() - 64
}

/// Frees `buffer`, whose content is done with, if it is large.
#[inline]
fn rest<Flow>(buffer: &mut Vec<u8>) {
    if buffer.capacity() > const { idle_buffer::<Flow>() } {
        *buffer = Vec::new();
    }
}

/// What such a reader or writer really did is unknown, so the adapter keeps failing.
#[cold]
#[inline]
fn overreported() -> io::Error {
    io::Error::other("the inner reader or writer reported more bytes than it was given")
}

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
