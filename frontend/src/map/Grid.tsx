import type { Map as Leaflet } from "leaflet";
import { Navigation2 } from "lucide-preact";
import { gridLines, scaleBars } from "./measures.ts";

const SCALE_REM = 7;
/** Where the projection ends. */
const LAST_LATITUDE = 85.06;

interface Props {
  map: Leaflet;
  rem: number;
}

export function Grid({ map, rem }: Props) {
  const { x: width, y: height } = map.getSize();
  const view = map.getBounds();
  const [south, west] = [Math.max(view.getSouth(), -LAST_LATITUDE), view.getWest()];
  const north = Math.min(view.getNorth(), LAST_LATITUDE);
  return (
    <svg class="map-grid" aria-hidden="true">
      {gridLines(south, north, height / rem / 5, "NS").map(({ degrees, label }) => {
        const { y } = map.latLngToContainerPoint([degrees, west]);
        return (
          <g key={`lat ${degrees}`}>
            <line x2={width} y1={y} y2={y} />
            {y > 2.75 * rem && y < height - 3.5 * rem && (
              <text x={0.4 * rem} y={y - 0.3 * rem}>
                {label}
              </text>
            )}
          </g>
        );
      })}
      {gridLines(west, view.getEast(), width / rem / 7, "EW").map(({ degrees, label }) => {
        const { x } = map.latLngToContainerPoint([south, degrees]);
        return (
          <g key={`lon ${degrees}`}>
            <line y2={height} x1={x} x2={x} />
            {x < width - 5.5 * rem && (
              <text x={x + 0.3 * rem} y={1.1 * rem}>
                {label}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

/** True at the middle of the map. */
export function Scale({ map, rem }: Props) {
  const middle = map.getSize().divideBy(2);
  const perPixel = map.distance(
    map.containerPointToLatLng(middle),
    map.containerPointToLatLng(middle.add([1, 0])),
  );
  const bars = scaleBars(perPixel * SCALE_REM * rem);
  const words = `North is up. Scale: ${bars.map((bar) => bar.label).join(", ")}`;
  return (
    <div class="map-scale" role="img" aria-label={words}>
      <b>
        <Navigation2 />N
      </b>
      <div>
        {bars.map(({ share, label }, index) => (
          <div key={index} style={{ width: `${share * SCALE_REM}rem` }}>
            {label}
          </div>
        ))}
      </div>
    </div>
  );
}
