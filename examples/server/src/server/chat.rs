//! A chat request with text and images, as an LLM gateway takes it. The answer is an embedding.

use axum::Json;
use axum::extract::rejection::JsonRejection;
use basewide::serde::Form;
use basewide::{BASE64, DataUrl};
use serde::{Deserialize, Serialize};

use super::bounded::{List, Name, Object};
use super::refusal::{Refusal, refuse_json};

const MAX_MESSAGES: usize = 1000;
const MAX_PARTS: usize = 200;

basewide::serde_module!(mod image: Form = Form::new(BASE64).json());

#[derive(Deserialize)]
pub struct Request {
    model: Name,
    messages: List<Message, MAX_MESSAGES>,
}

#[derive(Deserialize)]
struct Message {
    content: List<Part, MAX_PARTS>,
}

#[derive(Deserialize)]
#[serde(try_from = "PartFields")]
struct Part {
    media_type: Name,
    bytes: Vec<u8>,
}

/// The fields of every kind of part. An enum with `#[serde(tag = "type")]` would read the same JSON,
/// but serde first copies all of such a part into a tree, unknown fields too. That tree can be 40
/// times as large as its text.
#[derive(Deserialize)]
struct PartFields {
    /// Not an enum, which serde also reads from an object. It would quote a string within that in
    /// its error.
    r#type: Name,
    text: Option<String>,
    url: Option<DataUrl>,
    media_type: Option<String>,
    #[serde(default, with = "image::option")]
    data: Option<Vec<u8>>,
}

impl TryFrom<PartFields> for Part {
    type Error = &'static str;

    fn try_from(fields: PartFields) -> Result<Self, Self::Error> {
        let (media_type, bytes) = match fields.r#type.0.as_str() {
            "text" => ("text/plain".into(), fields.text.ok_or("missing field `text`")?.into()),
            // A link is refused, and never fetched.
            "image_url" => {
                let url = fields.url.ok_or("missing field `url`")?;
                (url.media_type().into(), url.into_data())
            }
            "image" => (
                fields.media_type.ok_or("missing field `media_type`")?,
                fields.data.ok_or("missing field `data`")?,
            ),
            _ => return Err("`type` must be `text`, `image_url` or `image`"),
        };
        Ok(Self { media_type: media_type.try_into()?, bytes })
    }
}

#[derive(Serialize)]
pub struct Answer {
    model: String,
    parts: Vec<Summary>,
    #[serde(serialize_with = "little_endian_floats")]
    embedding: Vec<f32>,
}

#[derive(Serialize)]
struct Summary {
    media_type: String,
    bytes: usize,
}

/// Base64 of the floats' little-endian bytes, whatever this CPU's own byte order.
fn little_endian_floats<S: serde::Serializer>(floats: &[f32], to: S) -> Result<S::Ok, S::Error> {
    let bytes: Vec<[u8; 4]> = floats.iter().map(|float| float.to_le_bytes()).collect();
    basewide::serde::base64::serialize(bytes.as_flattened(), to)
}

/// Stands in for a model: the share of the bytes that has each value of the high 4 bits.
fn embed<'a>(bytes: impl Iterator<Item = &'a u8>) -> Vec<f32> {
    let mut counts = [0_u32; 16];
    bytes.for_each(|byte| counts[usize::from(byte >> 4)] += 1);
    let total = counts.iter().sum::<u32>().max(1);
    counts.map(|count| count as f32 / total as f32).into()
}

pub async fn chat(
    request: Result<Json<Object<Request>>, JsonRejection>,
) -> Result<Json<Answer>, Refusal> {
    let Json(Object(Request { model, messages })) = request.map_err(refuse_json)?;
    let parts = messages.0.iter().flat_map(|message| &message.content.0);
    let summarise =
        |part: &Part| Summary { media_type: part.media_type.0.clone(), bytes: part.bytes.len() };
    let embedding = embed(parts.clone().flat_map(|part| &part.bytes));
    Ok(Json(Answer { model: model.0, parts: parts.map(summarise).collect(), embedding }))
}
