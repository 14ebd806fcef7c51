//! EXPRESS files that were opened once, kept in this browser for the deliveries that need them.

use idb::ObjectStore;
use leptos::{prelude::*, task::spawn_local};
use ontomill_protocol::InputFile;
use wasm_bindgen::JsValue;

use super::intake::unread;
use crate::{
    browser::database::{Database, Fault, commit},
    session::Session,
    widgets::{Action, keyed},
    words::failure,
};

const DATABASE: Database = Database {
    name: "ontomill-schemas",
    version: 1,
    stores: &[FILES],
    upgrade: |_, _| Ok(()),
};
/// Each file's bytes, by its name.
const FILES: &str = "files";

async fn stored_files() -> Result<ObjectStore, Fault> {
    Ok(DATABASE.read().await?.object_store(FILES)?)
}

async fn names_in(files: &ObjectStore) -> Result<Vec<String>, Fault> {
    let keys = files.get_all_keys(None, None)?.await?;
    Ok(keys.iter().filter_map(JsValue::as_string).collect())
}

/// Each with the bytes to attach for it.
pub async fn offers() -> Result<Vec<(InputFile, JsValue)>, Fault> {
    let files = stored_files().await?;
    let names = names_in(&files).await?;
    let contents = files.get_all(None, None)?.await?;
    let offer = |path: String| InputFile {
        on_offer: true,
        ..unread(&path)
    };
    Ok(names.into_iter().map(offer).zip(contents).collect())
}

pub async fn remember(name: &str, bytes: &JsValue) -> Result<(), Fault> {
    let transaction = DATABASE.write().await?;
    let files = transaction.object_store(FILES)?;
    files.put(bytes, Some(&name.into()))?.await?;
    commit(transaction, Ok(())).await
}

async fn forget(name: &str) -> Result<(), Fault> {
    let transaction = DATABASE.write().await?;
    let files = transaction.object_store(FILES)?;
    files.delete(JsValue::from(name))?.await?;
    commit(transaction, Ok(())).await
}

#[component]
pub fn RememberedSchemas() -> impl IntoView {
    let session = Session::get();
    let names = RwSignal::new(Vec::<String>::new());
    let refresh = move || async move {
        let listed = async { names_in(&stored_files().await?).await };
        // Without storage there is nothing to list, and the header says that nothing is saved.
        names.try_set(listed.await.unwrap_or_default());
    };
    Effect::new(move || {
        session.activity.track();
        spawn_local(refresh());
    });
    let row = move |name: Memo<String>| {
        let remove = move || {
            let name = name.get_untracked();
            session.run(async move {
                let outcome = forget(&name).await;
                refresh().await;
                outcome.map_err(|error| {
                    failure(format!("{name} was not forgotten: {error}."), "Try again.")
                })
            });
        };
        view! {
            <tr>
                <th scope="row" class="wide">{name}</th>
                <td><Action on_press=remove>"Forget"</Action></td>
            </tr>
        }
    };
    view! {
        <Show when=move || !names.read().is_empty()>
            <section>
                <header>
                    <h2>"Remembered schemas"</h2>
                    <span class="aside">"This browser opens them with any STEP file that needs them."</span>
                </header>
                <div class="table-area">
                    <table aria-label="Remembered schemas" class="roomy">
                        <tbody>{keyed(move || names.get(), String::clone, row)}</tbody>
                    </table>
                </div>
            </section>
        </Show>
    }
}
