//! The only `unsafe` code: the memory that machine code runs in, and the ways into and out of that code.
//!
//! Whatever a core file holds, and even if a pass before [`translate`] is wrong, the code touches only its own memory:
//!
//! - Each load and store comes from `translate::memory`. It is at the start of the [`Region`] plus an address that is
//!   cut to the [`Reach`], plus a constant below the slack, and the region is that long. The [`Control`] words lie
//!   before that start, so only the instructions that name one can touch it.
//! - Its frames are on a stack of its own, which ends in a guard page. Large frames probe each page.
//! - Each jump and call goes to a place that was fixed while compiling. Closures too are called by a test of their kind.
//! - It calls nothing outside itself but [`ask`], which only switches stacks. The host then works in safe Rust.
//!
//! `cranelift-jit` writes the code to pages that are not executable, and then makes them executable and read-only.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, DerefMut};
use std::slice;
use std::sync::Mutex;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, Yielder};
use cranelift_jit::JITModule;
use memmap2::{MmapMut, MmapOptions};

use super::protocol::{CONTROL_WORDS, Control, Reach};
use super::refused::Refused;
use super::{counted, translate};
use crate::engines::compiled::backend::heap::Shapes;

/// A request, and its three words.
pub type Message = [u64; 4];

type Link = Yielder<(), Message>;

/// The compiled entry. It keeps `link` in a control word.
type Entry = unsafe extern "C" fn(heap: *mut u64, link: *const Link);

/// The room before the heap.
const PREFIX_BYTES: usize = CONTROL_WORDS * size_of::<u64>();

/// A heap keeps to small pages up to this size. Beyond it, huge ones save most faults.
#[cfg(target_os = "linux")]
const SMALL_HEAP_BYTES: usize = 1 << 20;

/// Suspends the code until the host has dealt with a request.
extern "C" fn ask(link: &Link, request: u64, a: u64, b: u64, c: u64) {
    link.suspend([request, a, b, c]);
}

/// Executable pages, which are unmapped when this is dropped.
struct Pages(ManuallyDrop<JITModule>);

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: The module is not used again. Its code runs only in a `Session`, which borrows the owner of this.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}

pub struct MachineCode {
    entry: Entry,
    reach: Reach,
    /// Never locked. The mutex only makes the module `Sync`.
    _pages: Mutex<Pages>,
}

impl MachineCode {
    pub fn new(program: &counted::Program, shapes: &Shapes, reach: Reach) -> Result<MachineCode, Refused> {
        // `cranelift-jit` panics where the system forbids executable memory, so a page of our own finds that out first.
        MmapMut::map_anon(1)?.make_exec()?;
        let mut pages = Pages(ManuallyDrop::new(translate::module()?));
        let entry = translate::define(&mut pages.0, program, shapes, reach, ask as *const () as usize)?;
        pages.0.finalize_definitions()?;
        // SAFETY: `define` gives a function of two words and no result, in the platform's C convention.
        let entry = unsafe { mem::transmute::<*const u8, Entry>(pages.0.get_finalized_function(entry)) };
        Ok(MachineCode { entry, reach, _pages: Mutex::new(pages) })
    }

    pub fn reach(&self) -> Reach {
        self.reach
    }
}

/// Address space for a heap. A page takes memory only once it is touched.
pub struct Region {
    mapping: MmapMut,
    reach: Reach,
}

impl Region {
    pub fn reserve(reach: Reach) -> Result<Region, Refused> {
        let bytes = usize::try_from((reach.words() + Reach::SLACK as u64) * 8).map_err(|_| Refused)?;
        let mapping = MmapOptions::new().len(PREFIX_BYTES + bytes).no_reserve_swap().map_anon()?;
        #[cfg(target_os = "linux")]
        let _ = mapping.advise_range(memmap2::Advice::HugePage, SMALL_HEAP_BYTES, bytes - SMALL_HEAP_BYTES);
        Ok(Region { mapping, reach })
    }

    pub fn reach(&self) -> Reach {
        self.reach
    }
}

/// One run of machine code, which may be left at any request.
pub struct Session<'a> {
    coroutine: Coroutine<(), Message, (), &'a mut DefaultStack>,
    heap: *mut u64,
}

impl<'a> Session<'a> {
    pub fn new(code: &'a MachineCode, region: &'a mut Region, stack: &'a mut DefaultStack) -> (Self, Lease<'a>) {
        assert_eq!(code.reach, region.reach, "the code is for a region of another size");
        let (entry, heap) = (code.entry, region.mapping.as_mut_ptr().cast::<u64>().wrapping_add(CONTROL_WORDS));
        // SAFETY: The code and the region outlive the session, and the region is as long as the code takes it to be.
        let run = move |link: &Link, ()| unsafe { entry(heap, link) };
        // SAFETY: The closure borrows nothing. If the session is forgotten, it is never resumed.
        let coroutine = unsafe { Coroutine::with_stack_unchecked(stack, run) };
        (Session { coroutine, heap }, Lease { start: heap, length: region.reach.words() as usize, region: PhantomData })
    }

    /// Runs the code up to its next request.
    pub fn resume(&mut self, lease: &mut Lease) -> Message {
        assert_eq!(self.heap, lease.start, "the lease is another session's");
        self.coroutine.resume(()).as_yield().expect("the code ends with a request")
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        // SAFETY: On its stack are only frames of machine code, of `ask` and of the closure, with nothing to drop.
        unsafe { self.coroutine.force_reset() }
    }
}

/// The words of a region that a session runs in.
pub struct Lease<'a> {
    start: *mut u64,
    length: usize,
    region: PhantomData<&'a mut Region>,
}

impl Lease<'_> {
    pub fn control(&mut self, word: Control) -> &mut u64 {
        assert!(!matches!(word, Control::Link), "the link is the code's alone");
        // SAFETY: As for `deref`. The mapping starts with the control words.
        unsafe { &mut *self.start.sub(CONTROL_WORDS).add(word as usize) }
    }
}

impl Deref for Lease<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        // SAFETY: The words are inside a mapping that is aligned, starts as zeros, and is borrowed by this lease alone.
        // The code writes to them only during `Session::resume`, which borrows the lease.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }
}

impl DerefMut for Lease<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        // SAFETY: As for `deref`.
        unsafe { slice::from_raw_parts_mut(self.start, self.length) }
    }
}
