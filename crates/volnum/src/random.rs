use rand::{Rng, SeedableRng, TryRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

/// One reproducible stream of random numbers (ChaCha8).
#[derive(Clone, Debug)]
pub struct Stream(ChaCha8Rng);

impl TryRng for Stream {
    type Error = std::convert::Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        Ok(self.0.next_u32())
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        Ok(self.0.next_u64())
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.0.fill_bytes(bytes);
        Ok(())
    }
}

/// The stream named by `seed` and `index`. Streams with different names are independent.
pub fn stream(seed: u64, index: u64) -> Stream {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    generator.set_stream(index);
    Stream(generator)
}

/// A seed for one named part of a job, so that its parts share no random numbers.
pub fn derive_seed(seed: u64, label: &str) -> u64 {
    label.bytes().fold(stream(seed, u64::MAX).next_u64(), |seed, byte| {
        stream(seed, u64::from(byte)).next_u64()
    })
}

/// Runs `task(index, stream)` for each index below `count`, in parallel, and keeps the order.
pub fn replicate<T: Send>(
    seed: u64,
    count: usize,
    task: impl Fn(usize, &mut Stream) -> T + Sync,
) -> Vec<T> {
    let one = |index| {
        crate::interrupt::checkpoint();
        task(index, &mut stream(seed, index as u64))
    };
    // Without the fuse, an interrupted run would still unwind once for each index.
    (0..count).into_par_iter().map(one).panic_fuse().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replicates_do_not_depend_on_the_threads() {
        let run = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| replicate(3, 100, |_, stream| stream.next_u64()))
        };
        let mut draws = run(1);
        assert_eq!(draws, run(3));
        draws.sort_unstable();
        draws.dedup();
        assert_eq!(draws.len(), 100);
    }

    #[test]
    fn derived_seeds_depend_on_the_seed_and_on_the_order_of_letters() {
        assert_ne!(derive_seed(1, "ab"), derive_seed(1, "ba"));
        assert_ne!(derive_seed(1, "ab"), derive_seed(2, "ab"));
    }
}
