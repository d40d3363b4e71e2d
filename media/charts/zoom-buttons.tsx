export function ZoomButtons({ onZoom, onFit }: { onZoom: (factor: number) => void; onFit: () => void }) {
  return (
    <span class="choice" role="group" aria-label="Zoom">
      <button aria-label="Zoom Out" title="Zoom Out (-)" onClick={() => onZoom(1 / 2)}>
        −
      </button>
      <button aria-label="Zoom In" title="Zoom In (+)" onClick={() => onZoom(2)}>
        +
      </button>
      <button title="Show Everything (0)" onClick={onFit}>
        Fit
      </button>
    </span>
  );
}

export function zoomKeys(onZoom: (factor: number) => void, onFit: () => void): Record<string, () => void> {
  return { '+': () => onZoom(2), '=': () => onZoom(2), '-': () => onZoom(1 / 2), 0: onFit };
}
