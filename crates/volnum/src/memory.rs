//! Room for long results.

/// An empty vector with room for `length` values. On Linux a large one asks for huge pages, as
/// NumPy's arrays do: faulting in small ones takes longer than most kernels that fill them.
pub fn large_buffer<T>(length: usize) -> Vec<T> {
    let mut buffer = Vec::with_capacity(length);
    advise_huge_pages(buffer.spare_capacity_mut());
    buffer
}

#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "madvise has no safe wrapper for memory that a vector owns")]
fn advise_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let (start, size) = (memory.as_mut_ptr().cast::<u8>(), size_of_val(memory));
    if size >= 2 * HUGE_PAGE {
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        let whole_pages = (size - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies inside `memory`, which is borrowed exclusively, and this advice
        // changes neither its contents nor its validity. A refusal only costs speed.
        unsafe {
            libc::madvise(start.wrapping_add(skipped).cast(), whole_pages, libc::MADV_HUGEPAGE)
        };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_: &mut [T]) {}
