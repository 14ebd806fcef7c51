//! Where the cones are turned, moved, zoomed and picked.

use leptos::{ev, html, prelude::*};
use ontomill_protocol::Cones;
use web_sys::Element;

use super::{camera::Camera, picture::picture};

pub const ZOOM_STEP: f32 = 1.25;
/// In pixels. A press that moves less is a click.
const SLACK: f32 = 4.0;
const KEY_STEP: f32 = 30.0;

#[derive(Clone, Copy)]
struct Press {
    at: [f32; 2],
    cone: Option<usize>,
    is_drag: bool,
}

#[component]
pub fn Stage(
    cones: Memo<Cones>,
    camera: RwSignal<Camera>,
    selected: Memo<Option<String>>,
    /// With the cone's position.
    on_pick: Callback<usize>,
    on_double_click: Callback<()>,
) -> impl IntoView {
    let frame = NodeRef::<html::Div>::new();
    let size = RwSignal::new([800.0_f32, 500.0]);
    let measure = move || {
        if let Some(frame) = frame.get_untracked() {
            size.set([frame.client_width() as f32, frame.client_height() as f32]);
        }
    };
    Effect::new(move || {
        frame.track();
        selected.track();
        measure();
    });
    let resizing = window_event_listener(ev::resize, move |_| measure());
    on_cleanup(move || resizing.remove());

    let steer =
        move |by, pans: bool| camera.update(|it| if pans { it.pan(by) } else { it.turn(by) });
    let press = StoredValue::new(None::<Press>);
    let place = |event: &ev::MouseEvent| [event.client_x() as f32, event.client_y() as f32];
    let on_down = move |event: ev::PointerEvent| {
        let cone = event_target::<Element>(&event)
            .closest("[data-cone]")
            .ok()
            .flatten();
        let cone = cone.and_then(|it| it.get_attribute("data-cone")?.parse().ok());
        press.set_value(Some(Press {
            at: place(&event),
            cone,
            is_drag: false,
        }));
        if let Some(frame) = frame.get_untracked() {
            let _ = frame.set_pointer_capture(event.pointer_id());
        }
    };
    let on_move = move |event: ev::PointerEvent| {
        let (Some(last), at) = (press.get_value(), place(&event)) else {
            return;
        };
        let by = [0, 1].map(|it| at[it] - last.at[it]);
        if last.is_drag || by[0].hypot(by[1]) > SLACK {
            press.set_value(Some(Press {
                at,
                cone: None,
                is_drag: true,
            }));
            steer(by, event.shift_key());
        }
    };
    let on_up = move |_| {
        let ended = press.try_update_value(Option::take).flatten();
        if let Some(cone) = ended.and_then(|it| it.cone) {
            on_pick.run(cone);
        }
    };
    let on_wheel = move |event: ev::WheelEvent| {
        event.prevent_default();
        let Some(bounds) = frame
            .get_untracked()
            .map(|it| it.get_bounding_client_rect())
        else {
            return;
        };
        let middle = [
            bounds.x() + bounds.width() / 2.0,
            bounds.y() + bounds.height() / 2.0,
        ];
        let about = [0, 1].map(|it| place(&event)[it] - middle[it] as f32);
        let notches = (event.delta_y() as f32 / 100.0).clamp(-1.0, 1.0);
        camera.update(|it| it.zoom_by(ZOOM_STEP.powf(-notches), about));
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let step = |by| steer(by, event.shift_key());
        let zoom = |factor| camera.update(|it| it.zoom_by(factor, [0.0; 2]));
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => step([-KEY_STEP, 0.0]),
            "ArrowRight" => step([KEY_STEP, 0.0]),
            "ArrowUp" => step([0.0, -KEY_STEP]),
            "ArrowDown" => step([0.0, KEY_STEP]),
            "+" | "=" => zoom(ZOOM_STEP),
            "-" => zoom(ZOOM_STEP.recip()),
            _ => return,
        }
        event.prevent_default();
    };
    let view_box = move || {
        let [width, height] = size.get();
        format!("{} {} {width} {height}", -width / 2.0, -height / 2.0)
    };
    let drawn = move || {
        let cones = cones.read();
        picture(
            &cones,
            &camera.get().lens(&cones, size.get()),
            selected.read().as_deref(),
        )
    };
    view! {
        <div
            node_ref=frame
            class="cones-stage"
            role="img"
            tabindex="0"
            aria-label="Cones. The arrow keys turn them, and plus and minus zoom."
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=on_up
            on:pointercancel=move |_| press.set_value(None)
            on:dblclick=move |_| on_double_click.run(())
            on:wheel=on_wheel
            on:keydown=on_key
        >
            <svg viewBox=view_box>{drawn}</svg>
        </div>
    }
    .into_any()
}
