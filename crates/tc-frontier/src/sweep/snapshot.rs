//! The layers of a sweep as bytes, so that it can be stopped and go on later.
//!
//! It is a list of words, each in LEB128: the [`FORMAT`] and the number of layers; for each layer, its words to a key
//! and its number of buckets; for each bucket, its limbs to a number and its living states; and for each state, its
//! key, its least size, its number of sizes and their limbs.

use tc_plan::{Control, Error};

use super::layer::{Bucket, Layer, Sizes, Window};
use super::meter::Meter;
use crate::saving::State;

/// It must be raised whenever a key or a rank comes to mean something else. A sweep with an older snapshot then starts again.
pub(crate) const FORMAT: u64 = 1;

fn for_each_word(layers: &[Layer], mut visit: impl FnMut(u64)) {
    [FORMAT, layers.len() as u64].into_iter().for_each(&mut visit);
    for layer in layers {
        [layer.words as u64, layer.buckets.len() as u64].into_iter().for_each(&mut visit);
        for (index, Bucket { windows, numbers, .. }) in layer.buckets.iter().enumerate() {
            let states = || layer.states_in(index, 0..windows.len());
            [numbers.limbs() as u64, states().count() as u64].into_iter().for_each(&mut visit);
            for (key, place) in states() {
                let (start, len) = (place.window.sizes.start, place.window.sizes.len());
                let limbs = &numbers.words()[place.window.words(start, len, numbers.limbs())];
                [key, &[start.into(), len as u64], limbs].into_iter().flatten().copied().for_each(&mut visit);
            }
        }
    }
}

impl State for [Layer] {
    fn numbers(&self) -> usize {
        self.iter().map(|layer| layer.summary.states + layer.summary.coefficients).sum()
    }

    fn length(&self) -> usize {
        let mut length = 0;
        for_each_word(self, |word| length += (word | 1).ilog2() as usize / 7 + 1);
        length
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        for_each_word(self, |mut word| {
            while word >= 0x80 {
                bytes.push(word as u8 | 0x80);
                word >>= 7;
            }
            bytes.push(word as u8);
        });
    }
}

/// The layers that were written; none if the bytes are of another format.
pub(crate) fn read(bytes: &[u8], meter: &Meter, control: &Control) -> Result<Option<Vec<Layer>>, Error> {
    Reader { bytes, meter, control }.layers().transpose()
}

struct Reader<'a> {
    bytes: &'a [u8],
    meter: &'a Meter,
    control: &'a Control,
}

impl Reader<'_> {
    fn word(&mut self) -> Option<u64> {
        let own = self.bytes.split_off(..=self.bytes.iter().position(|&byte| byte < 0x80)?)?;
        Some(own.iter().rev().fold(0, |word, &byte| word << 7 | u64::from(byte & 0x7f)))
    }

    /// A number of things that follow, each of which takes a byte at least.
    fn count(&mut self) -> Option<usize> {
        usize::try_from(self.word()?).ok().filter(|&count| count <= self.bytes.len())
    }

    /// The same for the words of a key or a number, which are given even if there is none.
    fn width(&mut self) -> Option<usize> {
        u32::try_from(self.word()?).ok().filter(|&width| width > 0).map(|width| width as usize)
    }

    fn layers(&mut self) -> Option<Result<Vec<Layer>, Error>> {
        self.word().filter(|&format| format == FORMAT)?;
        (0..self.count()?).map(|_| self.layer()).collect()
    }

    fn layer(&mut self) -> Option<Result<Layer, Error>> {
        let words = self.width()?;
        let buckets: Result<_, _> = (0..self.count()?).map(|_| self.bucket(words)).collect::<Option<_>>()?;
        Some(buckets.map(|buckets| Layer::new(words, buckets)))
    }

    fn bucket(&mut self, words: usize) -> Option<Result<Bucket, Error>> {
        let (limbs, mut bucket, mut numbers) = (self.width()?, Bucket::new(self.meter), Vec::new());
        for _ in 0..self.count()? {
            (0..words).try_for_each(|_| self.word().map(|word| bucket.keys.push(word)))?;
            let (start, len) = (u32::try_from(self.word()?).ok()?, self.count()?);
            let sizes = Sizes { start, end: start.checked_add(len.try_into().ok()?)? };
            bucket.windows.push(Window { sizes, offset: (numbers.len() / limbs) as u32 });
            (0..len * limbs).try_for_each(|_| self.word().map(|word| numbers.push(word)))?;
        }
        Some(bucket.grow(numbers.len() / limbs, limbs, self.control).map(|()| {
            bucket.numbers.words_mut().copy_from_slice(&numbers);
            bucket
        }))
    }
}
