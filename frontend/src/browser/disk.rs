//! Files that the page may write back to, where the browser has the File System Access API.

use js_sys::Array;
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DataTransfer, File};

use super::script::{self, get, object, promised};

/// A file on the user's disk, and how it was when the page last read or wrote it.
#[derive(Clone)]
pub struct DiskFile {
    handle: JsValue,
    modified: f64,
    size: f64,
}

pub fn is_available() -> bool {
    get(&window(), "showSaveFilePicker").is_function()
}

/// `None` if the user cancels.
async fn pick(picker: &str, name: JsValue) -> Result<Option<JsValue>, JsValue> {
    let accept = object(&[("application/zip", Array::of1(&".zip".into()).into())]);
    let kind = object(&[
        ("description", "Ontomill workspace".into()),
        ("accept", accept),
    ]);
    let options = object(&[("types", Array::of1(&kind).into()), ("suggestedName", name)]);
    match promised(&window(), picker, &[options]).await {
        Err(error) if script::is_named(&error, "AbortError") => Ok(None),
        picked => picked.map(Some),
    }
}

impl DiskFile {
    pub async fn pick_to_open() -> Result<Option<(Self, File)>, JsValue> {
        match pick("showOpenFilePicker", JsValue::UNDEFINED).await? {
            Some(handles) => Self::read(get(&handles, "0")).await.map(Some),
            None => Ok(None),
        }
    }

    pub async fn pick_to_save(name: &str) -> Result<Option<Self>, JsValue> {
        match pick("showSaveFilePicker", name.into()).await? {
            Some(handle) => Ok(Some(Self::read(handle).await?.0)),
            None => Ok(None),
        }
    }

    /// The first file of a drop. It has to be asked for while the event lasts.
    pub fn dropped(data: &DataTransfer) -> impl Future<Output = Option<Self>> + use<> {
        let first = get(&get(data, "items"), "0");
        let handle = promised(&first, "getAsFileSystemHandle", &[]);
        async move { Some(Self::read(handle.await.ok()?).await.ok()?.0) }
    }

    async fn read(handle: JsValue) -> Result<(Self, File), JsValue> {
        let file: File = promised(&handle, "getFile", &[]).await?.dyn_into()?;
        let seen = Self {
            handle,
            modified: file.last_modified(),
            size: file.size(),
        };
        Ok((seen, file))
    }

    pub fn name(&self) -> String {
        get(&self.handle, "name").as_string().unwrap_or_default()
    }

    /// The browser may ask the user, which it does only soon after a click or a key.
    pub async fn may_write(&self) -> Result<bool, JsValue> {
        let mode = object(&[("mode", "readwrite".into())]);
        Ok(promised(&self.handle, "requestPermission", &[mode]).await? == "granted")
    }

    pub async fn has_changed(&self) -> Result<bool, JsValue> {
        let (now, _) = Self::read(self.handle.clone()).await?;
        Ok((now.modified, now.size) != (self.modified, self.size))
    }

    /// The browser replaces the file only once all is written.
    pub async fn write(&self, parts: &[JsValue]) -> Result<Self, JsValue> {
        let stream = promised(&self.handle, "createWritable", &[]).await?;
        for part in parts {
            promised(&stream, "write", std::slice::from_ref(part)).await?;
        }
        promised(&stream, "close", &[]).await?;
        Ok(Self::read(self.handle.clone()).await?.0)
    }

    pub fn to_stored(&self) -> JsValue {
        object(&[
            ("handle", self.handle.clone()),
            ("modified", self.modified.into()),
            ("size", self.size.into()),
        ])
    }

    pub fn from_stored(stored: &JsValue) -> Option<Self> {
        Some(Self {
            handle: get(stored, "handle"),
            modified: get(stored, "modified").as_f64()?,
            size: get(stored, "size").as_f64()?,
        })
    }
}
