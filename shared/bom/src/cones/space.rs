//! Points and circles in space.

use std::f32::consts::TAU;
use std::ops::{Add, Mul, Sub};

use ontomill_protocol::Circle;

#[derive(Clone, Copy, Default)]
pub struct Point(pub [f32; 3]);

pub const UP: Point = Point([0.0, 1.0, 0.0]);
const RIGHT: Point = Point([1.0, 0.0, 0.0]);

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|it| self.0[it] + other.0[it]))
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|it| it * factor))
    }
}

impl Point {
    pub fn dot(self, other: Self) -> f32 {
        (0..3).map(|it| self.0[it] * other.0[it]).sum()
    }

    fn cross(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]))
    }

    pub fn distance(self, other: Self) -> f32 {
        (self - other).dot(self - other).sqrt()
    }

    /// `None` if it is too short to have a direction.
    fn direction(self) -> Option<Self> {
        let length = self.dot(self).sqrt();
        (length > 1e-4).then(|| self * length.recip())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Ring {
    pub centre: Point,
    /// Of length 1, and never downward.
    pub normal: Point,
    pub radius: f32,
}

impl Ring {
    /// `None` if the points are on a line.
    pub fn through([a, b, c]: [Point; 3]) -> Option<Self> {
        let (ab, ac) = (b - a, c - a);
        let across = ab.cross(ac);
        let normal = across.direction()?;
        let offset = across.cross(ab) * ac.dot(ac) + ac.cross(across) * ab.dot(ab);
        let centre = a + offset * (2.0 * across.dot(across)).recip();
        Some(Self {
            centre,
            normal: normal * normal.dot(UP).signum(),
            radius: centre.distance(a),
        })
    }

    /// Its first axis points as far to the right as it can.
    pub fn circle(self) -> Circle {
        let first = self.towards(RIGHT).unwrap_or(UP);
        let axes = [first, first.cross(self.normal)].map(|it| (it * self.radius).0);
        let centre = self.centre.0;
        Circle { centre, axes }
    }

    /// Evenly spaced.
    pub fn points(self, count: usize) -> Vec<Point> {
        let (circle, step) = (self.circle(), TAU / count as f32);
        Vec::from_iter((0..count).map(|it| Point(circle.at(it as f32 * step))))
    }

    pub fn nearest(self, point: Point) -> Point {
        match self.towards(point - self.centre) {
            Some(direction) => self.centre + direction * self.radius,
            None => Point(self.circle().at(0.0)),
        }
    }

    pub fn has(self, point: Point) -> bool {
        self.nearest(point).distance(point) < 0.01
    }

    fn towards(self, way: Point) -> Option<Point> {
        (way - self.normal * way.dot(self.normal)).direction()
    }
}
