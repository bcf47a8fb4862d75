//! From an item's bytes to serde's values.

use serde_core::ser::{Error, SerializeMap, SerializeSeq};
use serde_core::{Serialize, Serializer};

use super::{Layout, Path};
use crate::field::codec;
use crate::field::layout::named;
use crate::text::Text;

pub(super) struct Item<'a> {
    pub layout: Layout,
    pub bytes: &'a [u8],
    pub path: Path<'a>,
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { layout, bytes, path } = self;
        match *layout {
            Layout::Text | Layout::Justified => match str::from_utf8(bytes) {
                Ok(text) => serializer.serialize_str(text.trim_end_matches(' ')),
                Err(_) => Err(Error::custom(format_args!("{path} holds {:?}, which is not UTF-8", Text::new(bytes)))),
            },
            Layout::National => serializer.serialize_str(crate::field::national::decoded(bytes).trim_end_matches(' ')),
            Layout::Number(format) => {
                let number = codec::is_valid(bytes, format).then(|| codec::read_shortest(bytes, format));
                match number.filter(|number| number.partial_cmp(&0).is_some()) {
                    Some(number) => serializer.serialize_str(&number.to_string()),
                    None => {
                        Err(Error::custom(format_args!("{path} holds {:?}, which is not a number", Text::new(bytes))))
                    }
                }
            }
            Layout::Table { element, count } => {
                let mut list = serializer.serialize_seq(Some(count))?;
                for (bytes, subscript) in bytes.chunks(bytes.len() / count).zip(1..) {
                    list.serialize_element(&Item { layout: *element, bytes, path: Path::Element(path, subscript) })?;
                }
                list.end()
            }
            Layout::Record { members, .. } => {
                let mut map = serializer.serialize_map(Some(named(members).count()))?;
                for (member, range) in named(members) {
                    let path = Path::Member(path, member.name);
                    map.serialize_entry(member.name, &Item { layout: *member.layout, bytes: &bytes[range], path })?;
                }
                map.end()
            }
        }
    }
}
