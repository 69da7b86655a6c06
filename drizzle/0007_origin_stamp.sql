ALTER TABLE "events" ADD COLUMN "checked_with" text;--> statement-breakpoint
ALTER TABLE "events" ADD COLUMN "origin_stamp" text;