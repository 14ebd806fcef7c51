//! What the start page's choices do. Its markup is in `index.html`, and `static/start.js` works it,
//! so that a new user can choose before this module and the worker have arrived.

use leptos::{html, prelude::*};
use ontomill_protocol::{
    BomSide, DesignsExample, Edit, EntityKind, Example, ProblemQuery, ProblemRow, Request,
    Response, TemplateSet, Window,
};
use wasm_bindgen::{JsValue, prelude::Closure};
use web_sys::File;

use super::workspace_list::OtherWorkspaces;
use crate::{
    address::{Address, Router},
    browser::script,
    files::{self, WorkspaceFile},
    library::NewLibraryDialog,
    models,
    session::{Phase, Session},
    templates,
};

fn tell_script(method: &str, arguments: &[JsValue]) -> JsValue {
    let start_page = script::get(&window(), "startPage");
    script::call(&start_page, method, arguments).expect("the start script has run")
}

/// Takes away what `index.html` showed until now, and gives whether that was the start page.
pub fn take_over() -> bool {
    tell_script("removeFrame", &[]).is_truthy()
}

#[component]
pub fn Start() -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let workspace_file = WorkspaceFile::get();
    let new_library = RwSignal::new(false);
    let choose = move |choice: &str, chosen: Vec<File>| match choice {
        "files" => files::open(session, chosen, None, None),
        "workspace-file" => workspace_file.open(),
        "car" => open_car(session, router),
        "car-delivery" => {
            router.amend(|to| *to = Address::default());
            session.apply(Edit::OpenExample(Example::CarDelivery));
        }
        "new-library" => new_library.set(true),
        "shipment" => templates::open_set(session, router, TemplateSet::Shipment),
        "bike" => templates::open_set(session, router, TemplateSet::Bike),
        "car-family" => templates::open_set(session, router, TemplateSet::CarFamily),
        "car-boms" => models::open_car_boms(session, router),
        "own-boms" => models::ask_for_bom(BomSide::Engineering),
        "clock" => models::open_clock(session, router),
        "plate" => models::open_designs(session, router, DesignsExample::PlateFastening),
        _ => unreachable!("index.html offers the unknown choice {choice}"),
    };
    let on_choice = Closure::<dyn Fn(String, Vec<File>)>::new(move |choice: String, chosen| {
        untrack(|| choose(&choice, chosen));
    });

    let (host, workspaces) = (NodeRef::<html::Div>::new(), NodeRef::<html::Div>::new());
    let is_open = Memo::new(move |_| *session.phase.read() == Phase::Open);
    Effect::new(move || {
        if let (Some(host), Some(workspaces)) = (host.get(), workspaces.get()) {
            tell_script("showIn", &[host.into(), workspaces.into()]);
        }
    });
    Effect::new(move || {
        if is_open.get() {
            tell_script("listen", &[on_choice.as_ref().clone()]);
        }
    });
    Effect::new(move || {
        if is_open.get() {
            tell_script("showWork", &[session.working_on().into()]);
        }
    });
    on_cleanup(|| drop(tell_script("hide", &[])));
    view! {
        <div node_ref=host>
            <div node_ref=workspaces><OtherWorkspaces /></div>
        </div>
        <NewLibraryDialog open=new_library />
    }
}

fn open_car(session: Session, router: Router) {
    session.run(async move {
        session.edit(Edit::OpenExample(Example::Car)).await?;
        let faulty = first_faulty_individual(session).await;
        router.go(|to| {
            *to = Address {
                individual: faulty,
                ..Address::default()
            }
        });
        Ok(())
    });
}

/// The example opens on what it is there to show.
async fn first_faulty_individual(session: Session) -> Option<String> {
    let query = ProblemQuery {
        window: Window {
            offset: 0,
            limit: 2,
        },
        ..ProblemQuery::default()
    };
    let Ok(Response::Problems(page)) = session.ask(Request::Problems(query)).await else {
        return None;
    };
    page.rows.into_iter().find_map(|row| match row {
        ProblemRow::Problem(problem) if problem.focus_kind == Some(EntityKind::Individual) => {
            Some(problem.focus?.id)
        }
        _ => None,
    })
}
