-- NOT VALID: the key holds for new rows, and an old stray row is for `verify` to report, not for an upgrade to fail on.
ALTER TABLE "objects" ADD CONSTRAINT "objects_application_id_applications_id_fk" FOREIGN KEY ("application_id") REFERENCES "public"."applications"("id") ON DELETE no action ON UPDATE no action NOT VALID;--> statement-breakpoint
ALTER TABLE "events" DROP COLUMN "checked_after";--> statement-breakpoint
ALTER TABLE "events" DROP COLUMN "checked_with";