//! Controls what state the heap is in when a contender starts, and measures how much of it the contender uses.

#![allow(unsafe_code, reason = "an allocator and calls into the C library cannot be written without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs;
use std::io::{self, Read};
use std::process::Child;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

/// Where a contender's memory comes from. Only glibc can be told; elsewhere both mean the allocator's own policy.
#[derive(Clone, Copy, PartialEq)]
pub enum Memory {
    /// The allocator keeps what was freed, as in a server: there are no page faults.
    Warm,
    /// Free memory goes back to the system before each run, as in a tool that parses one file.
    Fresh,
}

impl Memory {
    /// Puts the heap in this state, and does the tidying up that would else be on the next contender's clock.
    pub fn prepare(self) {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        {
            const GLIBC_THRESHOLD: i32 = 128 << 10;
            const GLIBC_MAPPINGS: i32 = 1 << 16;
            let fresh = self == Memory::Fresh;
            // SAFETY: these calls take no pointers, and only tune the allocator.
            unsafe {
                libc::mallopt(libc::M_MMAP_THRESHOLD, GLIBC_THRESHOLD);
                libc::mallopt(libc::M_MMAP_MAX, if fresh { GLIBC_MAPPINGS } else { 0 });
                libc::mallopt(libc::M_TRIM_THRESHOLD, if fresh { GLIBC_THRESHOLD } else { i32::MAX });
                if fresh {
                    libc::malloc_trim(0);
                }
            }
        }
        if self == Memory::Warm {
            // A large request makes the allocator merge the small blocks that were freed.
            drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 20)));
        }
    }
}

/// The most bytes that `work` held at once. Capacity counts even if it is never touched; C's `malloc` is not seen.
pub fn peak_of(work: impl FnOnce()) -> usize {
    HELD.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    work();
    COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed).unsigned_abs()
}

/// The bytes that the last work given to [`peak_of`] did not free.
pub fn left_over() -> usize {
    HELD.load(Relaxed).try_into().unwrap_or(0)
}

/// Reads all that `child` prints, and gives the most bytes that it had resident meanwhile. Needs Linux's `/proc`.
///
/// What the system reports after a process has ended would count the memory of its parent too.
pub fn peak_while_draining(child: &mut Child) -> io::Result<usize> {
    let mut output = child.stdout.take().ok_or(io::ErrorKind::NotConnected)?;
    let (status, mut buffer, mut peak) = (format!("/proc/{}/status", child.id()), vec![0; 1 << 20], 0);
    let mut is_printing = true;
    // The child blocks on a full pipe, so a look after each read finds it alive for all but its last bytes.
    while is_printing {
        is_printing = output.read(&mut buffer)? > 0;
        let text = fs::read_to_string(&status).unwrap_or_default();
        let kilobytes =
            text.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")?.trim().parse().ok());
        peak = peak.max(kilobytes.unwrap_or(0) * 1024);
    }
    Ok(peak)
}

// Counting is off during timed runs, where it would tax the contenders that allocate often.
static COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

#[inline]
fn count_resize(from: usize, to: usize) {
    if COUNTING.load(Relaxed) {
        let change = to as isize - from as isize;
        PEAK.fetch_max(HELD.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

struct CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

// SAFETY: every call goes to the system's allocator with its arguments unchanged.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count_resize(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count_resize(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count_resize(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count_resize(layout.size(), new_size);
        unsafe { System.realloc(block, layout, new_size) }
    }
}
