// A surface in 3D, which turns by pointer, touch or keys.

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { ARROWS } from "./dom";
import type { Result } from "./jobs";

export type Mode = "deviation" | "reflection";

/** As in the scale's gradient in style.css. */
const [BELOW, EXACT, ABOVE] = ["#1c6dd0", "#e8e8e0", "#d6403a"].map((colour) => new THREE.Color(colour));
const ZOOMS: Record<string, number> = { "+": 0.85, "=": 0.85, "-": 1 / 0.85 };

/** The mirror image of long lights round the viewer. A kink in a stripe is a jump in curvature. */
const STRIPES = new THREE.ShaderMaterial({
  side: THREE.DoubleSide,
  vertexShader: `varying vec3 seen, facing;
    void main() {
      seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
      facing = normalMatrix * normal;
      gl_Position = projectionMatrix * vec4(seen, 1.0);
    }`,
  fragmentShader: `varying vec3 seen, facing;
    void main() {
      float wave = sin(22.0 * asin(0.999 * dot(reflect(normalize(seen), normalize(facing)), vec3(0.6, 0.8, 0.0))));
      gl_FragColor = vec4(vec3(mix(0.1, 0.9, smoothstep(-fwidth(wave), fwidth(wave), wave))), 1.0);
    }`,
});
const PAINTED = new THREE.MeshLambertMaterial({ vertexColors: true, side: THREE.DoubleSide });
const DOTTED = new THREE.PointsMaterial({ vertexColors: true, size: 5, sizeAttenuation: false });
// Set back, so that the points on it show.
const PLAIN = new THREE.MeshLambertMaterial({
  color: "#8d99a8",
  side: THREE.DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 4,
  polygonOffsetUnits: 4,
});

export class Viewer {
  readonly #renderer: THREE.WebGLRenderer;
  readonly #scene = new THREE.Scene();
  readonly #camera = new THREE.PerspectiveCamera(30, 1, 0.05, 50);
  readonly #shown = new THREE.Group();
  readonly #controls: OrbitControls;

  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#camera.up.set(0, 0, 1);
    this.#camera.position.set(2, -2.9, 1.7);
    const light = new THREE.DirectionalLight("white", 2);
    this.#camera.add(light.translateX(1).translateY(1));
    this.#scene.add(this.#camera, this.#shown, new THREE.AmbientLight("white", 1.1));
    this.#controls = new OrbitControls(this.#camera, canvas);
    Object.assign(this.#controls, { minDistance: 0.3, maxDistance: 20 });
    this.#controls.addEventListener("change", () => this.#render());
    canvas.onkeydown = (event) => {
      const [[right, down] = [0, 0], zoom = 1] = [ARROWS[event.key], ZOOMS[event.key]];
      if (event.ctrlKey || event.metaKey || (!right && !down && zoom === 1)) return;
      event.preventDefault();
      this.#controls.rotateLeft(0.15 * right);
      this.#controls.rotateUp(0.15 * down);
      this.#camera.position.lerp(this.#controls.target, 1 - zoom);
      this.#controls.update();
    };
    new ResizeObserver(() => this.#render()).observe(canvas);
  }

  /** The colours run from `-range` to `range`. */
  show(result: Result | undefined, mode: Mode, range: number): void {
    for (const child of this.#shown.children) (child as THREE.Mesh).geometry.dispose();
    this.#shown.clear();
    if (result) this.#shown.add(...objects(result, mode, range));
    this.#render();
  }

  #render(): void {
    const { clientWidth, clientHeight } = this.#renderer.domElement;
    if (clientHeight === 0) return;
    this.#renderer.setSize(clientWidth * devicePixelRatio, clientHeight * devicePixelRatio, false);
    this.#camera.aspect = clientWidth / clientHeight;
    this.#camera.zoom = Math.min(this.#camera.aspect, 1);
    this.#camera.updateProjectionMatrix();
    this.#renderer.render(this.#scene, this.#camera);
  }
}

function objects({ mesh, data, errors, triangles }: Result, mode: Mode, range: number): THREE.Object3D[] {
  const box = new THREE.Box3().setFromArray(mesh.points);
  const { center, radius } = box.getBoundingSphere(new THREE.Sphere());
  // Floats would lose a shape that lies far from the origin.
  const geometry = (points: Float64Array): THREE.BufferGeometry => {
    const local = Float32Array.from(points, (value, k) => (value - center.getComponent(k % 3)) / radius);
    return new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(local, 3));
  };
  const face = geometry(mesh.points).setIndex(new THREE.BufferAttribute(mesh.triangles, 1));
  face.setAttribute("normal", new THREE.BufferAttribute(Float32Array.from(mesh.normals), 3));
  if (mode === "reflection") return [new THREE.Mesh(face, STRIPES)];

  const [colours, colour] = [new Float32Array(data.length), new THREE.Color()];
  for (const [index, error] of errors.entries()) {
    colour
      .lerpColors(EXACT, error < 0 ? BELOW : ABOVE, Math.min(Math.abs(error) / range, 1))
      .toArray(colours, 3 * index);
  }
  const scan = geometry(data).setAttribute("color", new THREE.BufferAttribute(colours, 3));
  if (!triangles?.length) return [new THREE.Mesh(face, PLAIN), new THREE.Points(scan, DOTTED)];
  scan.setIndex(new THREE.BufferAttribute(triangles, 1)).computeVertexNormals();
  return [new THREE.Mesh(scan, PAINTED)];
}
