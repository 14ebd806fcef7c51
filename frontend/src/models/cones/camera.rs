//! A parallel projection that turns about the middle of the cones.

use std::f32::consts::{FRAC_PI_2, TAU};

use ontomill_protocol::Cones;

/// The room that is kept for labels, in pixels.
const MARGIN: f32 = 50.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    yaw: f32,
    pitch: f32,
    zoom: f32,
    /// In pixels.
    shift: [f32; 2],
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            yaw: 0.25,
            pitch: 0.35,
            zoom: 1.0,
            shift: [0.0; 2],
        }
    }
}

impl Camera {
    pub fn turn(&mut self, [across, down]: [f32; 2]) {
        self.yaw = (self.yaw + across / 150.0) % TAU;
        self.pitch = (self.pitch + down / 150.0).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub fn pan(&mut self, by: [f32; 2]) {
        self.shift = [0, 1].map(|it| self.shift[it] + by[it]);
    }

    /// The point `about`, counted from the middle of the view, stays where it is.
    pub fn zoom_by(&mut self, factor: f32, about: [f32; 2]) {
        let zoom = (self.zoom * factor).clamp(0.3, 60.0);
        self.shift = [0, 1].map(|it| about[it] + (self.shift[it] - about[it]) * zoom / self.zoom);
        self.zoom = zoom;
    }

    /// Gives a point's place from the middle of a view of this size, and how near it is. The cones
    /// fit at first, and turning does not change their scale.
    pub fn lens(self, cones: &Cones, size: [f32; 2]) -> impl Fn([f32; 3]) -> [f32; 3] + use<> {
        let rims = cones.cones.iter().flat_map(|cone| {
            let rim = (0..8).map(|it| cone.base.at(it as f32 * TAU / 8.0));
            rim.chain([cone.apex])
        });
        let (home, mut bounds) = (Self::default(), [[f32::MAX, f32::MIN]; 3]);
        for point in rims.map(|it| home.turned(it)) {
            bounds =
                [0, 1, 2].map(|it| [bounds[it][0].min(point[it]), bounds[it][1].max(point[it])]);
        }
        let fit = |axis: usize| {
            (size[axis] - 2.0 * MARGIN).max(100.0) / (bounds[axis][1] - bounds[axis][0])
        };
        let scale = fit(0).min(fit(1)).min(120.0) * self.zoom;
        let middle = home.unturned(bounds.map(|[low, high]| (low + high) / 2.0));
        move |point| {
            let [x, y, near] = self.turned([0, 1, 2].map(|it| point[it] - middle[it]));
            [self.shift[0] + x * scale, self.shift[1] - y * scale, near]
        }
    }

    fn turned(self, [x, y, z]: [f32; 3]) -> [f32; 3] {
        let [z, x] = rotated([z, x], self.yaw);
        let [y, z] = rotated([y, z], self.pitch);
        [x, y, z]
    }

    fn unturned(self, [x, y, z]: [f32; 3]) -> [f32; 3] {
        let [y, z] = rotated([y, z], -self.pitch);
        let [z, x] = rotated([z, x], -self.yaw);
        [x, y, z]
    }
}

fn rotated([first, second]: [f32; 2], angle: f32) -> [f32; 2] {
    let (sin, cos) = angle.sin_cos();
    [first * cos - second * sin, first * sin + second * cos]
}
