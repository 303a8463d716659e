import "./reader.css";

import type { ComponentChildren } from "preact";
import { groupedReference } from "../catalogue/display.ts";
import type { Block, Definition } from "../catalogue/index.ts";
import { Empty, Tag, Title } from "../shell/parts.tsx";

export const NoSuchForm = () => (
  <div class="page">
    <Title name="Form not found" />
    <Empty>
      This form is not on this device. <a href="#/">See the forms that are.</a>
    </Empty>
  </div>
);

interface Props {
  definition: Definition;
  reference?: string;
  isPage?: boolean;
  children?: ComponentChildren;
}

export function FormHeading({
  definition: { form, title, adaptedFor },
  reference,
  isPage,
  children,
}: Props) {
  const name = (
    <>
      <span class="form-number">{form || "?"}</span> {title}
      {adaptedFor && `, adapted for ${adaptedFor}`}
    </>
  );
  return (
    <div class="form-heading">
      {isPage ? <Title name={`${form} ${title}`}>{name}</Title> : <h2>{name}</h2>}
      <p class="tags">
        {reference && <span class="reference">Ref. {groupedReference(reference)}</span>}
        {children}
      </p>
    </div>
  );
}

export const BlockHeading = ({ block }: { block: Block }) => (
  <>
    {block.number && <span class="block-number">{block.number}. </span>}
    {block.title} {block.isAdapted && <Tag>Adapted</Tag>}
  </>
);
