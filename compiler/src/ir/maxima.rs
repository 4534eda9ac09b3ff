//! `@max`: limits on the arguments of a run. They say nothing of the values that a run makes.

use std::fmt;
use std::str::FromStr;

/// What one `@max` says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Max {
    /// The most elements of each list, map and set.
    pub items: Option<u64>,
    /// The most characters of each string.
    pub chars: Option<u64>,
    /// The most recursive constructors of the whole.
    pub total: Option<u64>,
}

impl Max {
    pub const KEYS: [&str; 3] = ["items", "chars", "total"];

    pub fn is_empty(self) -> bool {
        self == Max::default()
    }

    /// The limit that one of [`Max::KEYS`] names.
    pub fn limit(&mut self, key: &str) -> Option<&mut Option<u64>> {
        let place = Max::KEYS.iter().position(|known| *known == key)?;
        [&mut self.items, &mut self.chars, &mut self.total].into_iter().nth(place)
    }

    /// The limits on a part that declares `nearer`. A `total` is about one value, so it is not handed down.
    pub fn then(self, nearer: Max) -> Max {
        Max { items: nearer.items.or(self.items), chars: nearer.chars.or(self.chars), total: nearer.total }
    }
}

/// As between the brackets: `items = 50, total = 20000`.
impl fmt::Display for Max {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let limits = Max::KEYS.into_iter().zip([self.items, self.chars, self.total]);
        let given: Vec<_> = limits.filter_map(|(key, limit)| Some(format!("{key} = {}", limit?))).collect();
        out.write_str(&given.join(", "))
    }
}

impl FromStr for Max {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Max, Self::Err> {
        let with = |mut max: Max, setting: &str| {
            let (key, limit) = setting.split_once('=')?;
            max.limit(key.trim())?.replace(limit.trim().parse().ok()?).is_none().then_some(max)
        };
        text.split(',').try_fold(Max::default(), with).ok_or("a limit is not like `items = 50, chars = 100`")
    }
}
