  using static World;

  public class Flows
  {
      private readonly object gate = new();

      public Result<int> AfterUsing(Result<int> step)
      {
!         using (new MemoryStream()) { if (step.IsSuccess) return 1; }
-         return step;
      }

      public Result<int> AfterLock(Result<int> step)
      {
!         lock (gate) { if (step.IsSuccess) return 1; }
-         return step;
      }

      public Result<int> AfterFinally(Result<int> step)
      {
!         try { if (step.IsSuccess) return 1; } finally { }
-         return step;
      }

      public Result<int> AfterABlock(Result<int> step)
      {
*         { if (step.IsSuccess) return 1; }
-         return step;
      }

      public Result<int> SuccessJumpsAway(Result<int> step)
      {
*         if (step.IsSuccess) goto done;
-         return step;
!         done: return 1;
      }

      public Result<int> JumpedToTwice(Result<int> step)
      {
!         if (step.IsFailure) goto fail; if (Count > 0) goto fail; return 1; fail:
!         return step;
      }

      public Result<int> BehindALabel()
      {
*         again: var step = Step(); if (step.IsFailure)
-         return step;
!         if (Count > 0) goto again; return 1;
      }

      public Result<int> AfterASwitch(Result<int> step)
      {
*         if (step.IsSuccess) { switch (Count) { case 1: return 1; default: return 2; } }
-         return step;
      }

      public Result<int> AfterAnEndlessLoop(Result<int> step)
      {
*         if (step.IsSuccess) { while (true) { if (Work() > 1) return 1; } }
-         return step;
      }

      public Result<int> SwitchIsLeft(Result<int> step)
      {
!         if (step.IsSuccess) { switch (Count) { case 1: break; default: return 2; } }
!         return step;
      }

      public Result<int> AfterDo(Result<int> step)
      {
*         if (step.IsSuccess) { do { return 1; } while (Count > 0); }
-         return step;
      }

      public Result<int> LoopIsLeft(Result<int> step)
      {
!         if (step.IsSuccess) { do { if (Count > 1) break; return 1; } while (Count > 0); }
!         return step;
      }

      public Result<int> JumpedTo(Result<int> step)
      {
!         if (step.IsSuccess) { if (Count > 1) goto end; return 1; } end:
!         return step;
      }

      public Result<int> AfterACatch(Result<int> step)
      {
!         try { if (step.IsSuccess) return Work(); } catch (IOException) { }
!         return step;
      }

      public Result<int> BesideAGotoCase(Result<int> step)
      {
*         switch (Count) { case 1: if (step.IsFailure)
-         return step;
!         goto case 2; case 2: return 2; } return 1;
      }

      public Result<int> CaseIsJumpedTo(Result<int> step)
      {
!         switch (step.IsFailure) { case false: Work(); goto default; default:
!         return step;
          }
      }

      public Result<int> AfterAThrower(Result<int> step)
      {
-         if (step.IsSuccess) Fail();
-         return step;
      }

      public Result<int> WithAFallback(Result<int> step)
      {
*         if (step?.IsFailure ?? false)
-         return step;
!         return 1;
      }

      public Result<int> OnlyBreak(Result<int> step)
      {
!         while (true) { step = Step(); if (step.IsFailure) break; }
-         return step;
      }

      public Result<int> TwoBreaks(Result<int> step)
      {
!         while (true) { step = Step(); if (step.IsFailure) break; if (Count > 1) break; }
!         return step;
      }

      public Result<int> AssignedInUsing(Result<int> step)
      {
!         using (new MemoryStream()) { if (step.IsSuccess) return 1; step = Step(); }
!         return step;
      }

      public Result<int> WorkInLock(Result<int> step)
      {
!         lock (gate) { if (step.IsSuccess) return 1; Work(); }
!         return step;
      }

      public Result<int> DecidedAgainInLock(Result<int> step)
      {
!         lock (gate) { if (step.IsSuccess) return 1; foreach (var i in new[]{1}) { if (Count > i) return 2; } }
!         return step;
      }

      public Result<int> GivesUp()
      {
!         Result<int> step; while (true) { step = Step(); if (step.IsSuccess) return step; if (Count > 3) break; }
!         return step;
      }

      public Result<int> JumpsBack(Result<int> step)
      {
!         if (step.IsFailure) { end: if (Count > 1)
!         return step;
!         step = Step(); goto end; } return 1;
      }

      public Result<int> AssignedInFinally(Result<int> step)
      {
!         try { if (step.IsSuccess) return 1; } finally { step = Step(); }
!         return step;
      }

      public Result<int> NullCounts(Result<int> step)
      {
!         if (step?.IsFailure ?? true)
!         return step;
!         return 1;
      }

      public Result<int> JumpsOutOfASwitch(Result<int> step)
      {
!         switch (step.IsFailure) { case false: Step(); goto end; } Work(); end:
!         return step;
      }

      public Result<int> WorksBeforeBreak(Result<int> step)
      {
!         while (true) { if (step.IsFailure) { Work(); break; } step = Step(); }
!         return step;
      }

-     private static void Fail() => throw new Exception();
  }
